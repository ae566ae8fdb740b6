"""Curved quadratic triangles and tetrahedra: meshes, forms, constraints, matrices and fields."""
