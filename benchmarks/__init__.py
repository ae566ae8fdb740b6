"""Speed, memory and accuracy beside FreeCAD FEM. `./run python -m benchmarks --help` lists the cases."""
