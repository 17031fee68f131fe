"""Sudoku of any size and with any rules: their encoding, files, analysis and generation."""
