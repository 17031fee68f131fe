"""The look and the small parts that every page is built from."""
