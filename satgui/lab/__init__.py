"""The Lab page. `kinds` and `figures` serve the command line too, so they import no Qt."""
