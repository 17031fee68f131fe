"""Local search: six ways of choosing the next flip, on one incremental core."""
