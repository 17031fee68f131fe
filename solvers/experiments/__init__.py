"""Experiments: instances x settings x seeds, run on worker processes, with results that survive a crash.

spec -> plan -> tasks -> workers -> records -> folder and results -> statistics
"""
