"""What `cdcl` adds for weighted formulas: bounds from cores, better models, and the sharing of effort."""
