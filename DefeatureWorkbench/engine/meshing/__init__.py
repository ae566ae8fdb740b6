"""From shapes to cells and quadrature points."""
