"""How the window answers while it works on the bracket: stalls, Cancel, and the gain from a warm engine.

./run python -m benchmarks.window
"""

import json
import time

import FreeCAD
import psutil

from benchmarks import parts
from tests.gui.screen import window

BEAT = 5  # ms
BEFORE_CANCEL = 2.0  # seconds


def watched(user, action):
    """Its time, the time to its first colours, and the longest that the events had to wait."""
    from PySide import QtCore

    beats = [(time.perf_counter(), time.thread_time())]
    timer = QtCore.QTimer(interval=BEAT)
    timer.timeout.connect(lambda: beats.append((time.perf_counter(), time.thread_time())))
    coloured = []

    def look():
        if not coloured and user.overlay.sketch and user.overlay.legend.key and user.overlay.legend.key.scale:
            coloured.append(time.perf_counter() - beats[0][0])

    timer.timeout.connect(look)
    timer.start()
    action()
    user.wait_for(lambda: not user.panel.driver.busy)
    seconds = time.perf_counter() - beats[0][0]
    user.settle()
    timer.stop()
    assert not user.message, user.message
    gaps = [(b[0] - a[0], b[1] - a[1]) for a, b in zip(beats, beats[1:], strict=False)]
    stall, own = map(max, zip(*gaps, strict=True))  # the second leaves out waiting for a busy machine
    return {
        "seconds": seconds,
        "first colours": min([*coloured, seconds]),
        "longest stall": stall,
        "in processor time": own,
    }


def cancelled(user):
    user.press(user.panel.run_bar.estimate)
    user.pause(BEFORE_CANCEL)
    assert user.panel.driver.busy
    started = time.perf_counter()
    user.panel.run_bar.cancel.click()
    seconds = time.perf_counter() - started
    return {"seconds": seconds, "processes left": len(psutil.Process().children(recursive=True))}


def measure(user, criterion):
    user.open_example("Bracket")
    user.run("Defeature_NewStudy")
    study, buttons = user.panel.driver.study, user.panel.run_bar
    study.configure(criterion=criterion)
    user.pause(3)  # the engine loads while a user reads the panel
    rows = {"first estimate": watched(user, buttons.estimate.click)}
    for how in parts.CHANGES:
        parts.change_force(FreeCAD.ActiveDocument, how)
        again = watched(user, buttons.estimate.click)
        rows[f"force {how}"] = again | {"of the first": again["seconds"] / rows["first estimate"]["seconds"]}
    rows["adapt"] = watched(user, buttons.adapt.click)
    study.configure(mesh_size=4)
    return rows | {"cancel": cancelled(user)}


def main():
    with window() as opened:
        for criterion in ("sharp", "paper"):
            for name, figures in opened.call(measure, criterion=criterion).items():
                rounded = {key: round(value, 2) for key, value in figures.items()}
                print(f"{criterion:6}{name:24}{json.dumps(rounded)}", flush=True)


if __name__ == "__main__":
    main()
