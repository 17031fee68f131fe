import pytest

from tests.satgui.sudoku.user import User


@pytest.fixture
def user(window, qtbot):
    return User(window, qtbot)
