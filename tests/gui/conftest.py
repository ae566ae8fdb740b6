"""A test that takes `user` runs inside FreeCAD's real window: this environment's, and a second one's."""

import shutil

import pytest

from tests.gui.screen import window


@pytest.fixture(scope="session", params=["own", "other"])
def user(request):
    if shutil.which("Xvfb") is None:
        pytest.skip("there is no Xvfb to show the window on")
    programs = [request.getfixturevalue("other_freecad")] if request.param == "other" else []
    with window(*programs) as opened:
        yield opened


def pytest_pyfunc_call(pyfuncitem):
    if "user" not in pyfuncitem.funcargs:
        return None
    arguments = {name: value for name, value in pyfuncitem.callspec.params.items() if name != "user"}
    pyfuncitem.funcargs["user"].call(pyfuncitem.function, **arguments)
    return True
