"""FreeCAD runs this when its window starts."""

from DefeatureWorkbench.gui.DefeatureWorkbench import register

register()
