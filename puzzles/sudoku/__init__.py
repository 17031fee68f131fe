"""Sudoku of any size, with regions and cages: the rules, their encoding, files, analysis and generation."""
