"""Survey propagation, and the two decimations built on it: SID and BSP."""
