"""`python -m satgui` is the `satgui` command."""

import sys

from satgui.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
