"""The look and the small parts that every page is built from."""

import PySide6  # noqa: F401  pyqtgraph binds to whichever Qt was imported first
