import pytest
from PySide6.QtWidgets import QAbstractButton, QApplication, QDialog, QLabel

from satgui.window.pages import PAGES
from tests.satgui.driving import press


def tab_stops(window):
    window.transport.run_button.setFocus()
    stops = []
    while window.focusNextPrevChild(True) and QApplication.focusWidget() not in stops:
        stops.append(QApplication.focusWidget())
    return stops


def test_tab_goes_through_the_panels_from_left_to_right(window):
    page = window.workspace
    panels = [
        window.transport,
        page.algorithm_panel,
        page.answer_card,
        page.stage,
        page.plot_stack,
        page.timeline,
    ]
    visited = [
        place for stop in tab_stops(window) for place, panel in enumerate(panels) if panel.isAncestorOf(stop)
    ]
    assert visited[:-1] == sorted(visited[:-1])
    assert set(visited) == set(range(len(panels)))


@pytest.mark.parametrize("key", PAGES)
def test_every_tab_stop_has_a_name(window, key):
    window.show_page(key)
    stops = tab_stops(window)
    assert len(stops) > 8
    named = [stop.accessibleName() or (isinstance(stop, QAbstractButton) and stop.text()) for stop in stops]
    assert [stop for stop, name in zip(stops, named, strict=True) if not name] == []


def test_f1_lists_the_shortcuts(window):
    press(window, "F1")
    texts = [each.text() for each in window.findChild(QDialog).findChildren(QLabel)]
    assert texts[texts.index("Shift+F10 or Ctrl+Shift+T") + 1] == "Step back"
