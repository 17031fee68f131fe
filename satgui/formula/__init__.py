"""The Formula workspace."""
