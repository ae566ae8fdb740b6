"""A test that takes `user` runs inside FreeCAD's real window: this environment's, and a second one's."""

import contextlib
import shutil

import pytest

from tests.gui.screen import window


@pytest.fixture(scope="session")
def windows():
    """Gives the window of a FreeCAD, which stays open for the next test unless it has crashed."""
    opened = {}

    def of(*programs):
        if programs not in opened or opened[programs].has_ended:
            opened[programs] = stack.enter_context(window(*programs))
        return opened[programs]

    with contextlib.ExitStack() as stack:
        yield of


@pytest.fixture(params=["own", "other"])
def user(request, windows):
    if shutil.which("Xvfb") is None:
        pytest.skip("there is no Xvfb to show the window on")
    return windows(request.getfixturevalue("other_freecad")) if request.param == "other" else windows()


def pytest_pyfunc_call(pyfuncitem):
    if "user" not in pyfuncitem.funcargs:
        return None
    arguments = {name: value for name, value in pyfuncitem.callspec.params.items() if name != "user"}
    pyfuncitem.funcargs["user"].call(pyfuncitem.function, **arguments)
    return True
