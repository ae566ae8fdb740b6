# FreeCAD's development build for `./run test-in dev`. Its engine is the main environment's Python.
channels:
  - conda-forge
  - nodefaults
dependencies:
  - freecad>=2026.09.16
  - calculix
  - gmsh
  # For the tests.
  - scipy
  - meshio
  - psutil
  - tqdm
  - pytest
  - pytest-xdist>=3.7
  - hypothesis
