"""FreeCAD without a window: reads parts and analyses, and keeps the study."""
