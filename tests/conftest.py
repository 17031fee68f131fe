import os
from pathlib import Path

import pytest

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")


@pytest.fixture(scope="session")
def data():
    """The folder of public instances, which is not part of the project."""
    folder = os.environ.get("SATGUI_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("SATGUI_DATA does not name the folder of public instances")
    return Path(folder)
