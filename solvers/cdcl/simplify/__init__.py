"""Simplifying the formula during a hard search: a module for each technique, and `rounds` to run them."""
