"""Reads puzzles written in English, by rules. What it cannot read for certain, it flags."""
