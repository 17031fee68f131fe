"""The main window: pages, menus, files and recovery."""

import PySide6  # noqa: F401  pyqtgraph binds to whichever Qt was imported first
