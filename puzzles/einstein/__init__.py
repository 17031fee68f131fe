"""Einstein (zebra) and logic grid puzzles: model, formats, encoding, explanation and generation."""
