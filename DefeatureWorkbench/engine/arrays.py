"""Names for the kinds of array. Shapes are given where it helps: n points, c components, d axes."""

from typing import Any

from numpy.typing import NDArray

Floats = NDArray[Any]
Indices = NDArray[Any]
Mask = NDArray[Any]
