"""Complete search: CDCL, DPLL, exact weighted SAT, proofs and incremental use, all on one kernel."""
