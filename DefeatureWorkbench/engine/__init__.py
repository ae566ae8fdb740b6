"""Geometry, meshes and solves. It runs in a worker process, and never imports FreeCAD or Qt."""
