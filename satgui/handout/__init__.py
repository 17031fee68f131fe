"""A stretch of a run as a file for someone else: a page that steps, or a trace for a model answer. No Qt."""
