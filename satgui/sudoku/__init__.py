"""The Sudoku workspace."""
