"""Sudoku and Einstein puzzles: rules, formats and encodings. Nothing here is public API."""
