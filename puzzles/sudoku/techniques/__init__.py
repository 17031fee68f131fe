"""The named techniques. They know only cells, houses and candidates, so they hold under any further rules."""
