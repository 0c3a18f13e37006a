import gc

import pytest

from tests.ui.window.driver import Driver


@pytest.fixture
def user(qtbot, monkeypatch, tmp_path):
    """The real main window, and someone at it."""
    gc.disable()  # as in the app: a worker's collection would destroy Qt objects on the wrong thread
    driver = Driver(qtbot, monkeypatch, tmp_path)
    yield driver
    driver.leave()
    gc.enable()


@pytest.fixture
def airport(user):
    user.open("example:jfk")
    return user
