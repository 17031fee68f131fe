"""The views of a search that every workspace offers."""
