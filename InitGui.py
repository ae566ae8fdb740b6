"""FreeCAD runs this when its window starts."""

from DefeatureWorkbench.gui.workbench import register

register()
