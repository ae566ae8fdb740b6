# Python, numpy and OCCT match FreeCAD's official bundles.
name: defeature
channels:
  - conda-forge
  - nodefaults
dependencies:
  - freecad=1.0
  - pivy=0.6.9 # later builds do not match FreeCAD 1.0's SWIG, which breaks FEM's views
  - coin3d=4.0.3 # with 4.0.10, FreeCAD 1.0's window crashes when FEM loads a result
  - python=3.11
  - numpy<2
  - scipy
  - pythonocc-core
  - python-gmsh
  - scikit-fem
  - scikit-sparse # optional
  - meshio
  - psutil
  - matplotlib-base
  - tqdm
  - distributed
  # For the tests and the benchmarks.
  - calculix
  - pyamg
  - pytest
  - pytest-xdist>=3.7
  - hypothesis
  - ruff=0.16
  - mypy=2.3
  - pip
  - setuptools
  - wheel
