"""Experiments: instances x settings x seeds, run on worker processes, with results that survive a crash.

spec -> plan -> tasks -> reuse or workers -> records -> folder and results -> statistics

Tuning comes before the plan's own runs, and chooses its last setting.
"""
