"""Curved quadratic triangles and tetrahedra, with no knowledge of any physics."""
