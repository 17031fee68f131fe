"""Logic as people type it: its grammar, and its conversion to CNF."""
