"""FreeCAD loads the watcher at every start, so it must cost nothing to a user who has no study."""

import subprocess
import sys

SCRIPT = """
import sys
import FreeCAD
from DefeatureWorkbench.gui.view.watch import watcher
from PySide import QtCore

application = QtCore.QCoreApplication([])
FreeCAD.addDocumentObserver(watcher)
doc = FreeCAD.newDocument()
doc.addObject("Part::FeaturePython", "Other")
watcher.refresh()
doc.removeObject("Other")
print(*sys.modules)
"""


def test_a_document_with_no_study_loads_no_document_layer():
    loaded = subprocess.check_output([sys.executable, "-c", SCRIPT], text=True).split()
    assert "DefeatureWorkbench.gui.view.watch" in loaded
    assert "DefeatureWorkbench.document" not in loaded
