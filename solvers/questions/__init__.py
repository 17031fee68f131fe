"""Questions about the next step of a run, whose answers are judged against what the run really does."""
