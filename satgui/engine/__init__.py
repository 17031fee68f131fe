"""The thread that runs a search for the window. It knows no widgets."""
