"""The command line. Headless commands import no Qt."""
