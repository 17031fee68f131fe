"""The command line, the engine thread and the window. Nothing here is public API."""
