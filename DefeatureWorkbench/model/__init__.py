"""What the document and the engine both speak: plain values, with no FreeCAD and no solver."""
