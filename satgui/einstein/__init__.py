"""The Einstein workspace: houses, grid, explanation, editor and encoding of a logic puzzle."""
