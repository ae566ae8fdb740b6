# A second FreeCAD for `./run test-in 1.1`. Its engine is the main environment's Python.
channels:
  - conda-forge
  - nodefaults
dependencies:
  - freecad=1.1
  - python=3.12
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
