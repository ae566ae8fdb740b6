"""The faces of a handed-off shape that a condition can be on."""

from collections import Counter
from collections.abc import Collection

from ..geometry.domain import Imprinted
from ..geometry.origins import NEW
from ..geometry.shapes.brep import OF_DIMENSION, Numbering, explore


def outer_faces(imprinted: Imprinted, origins: Collection[int]) -> list[int]:
    """Those that have these origins, but for the faces between two solids."""
    faces = [face for face, origin in enumerate(imprinted.domain.origins, 1) if origin in origins]
    if NEW not in origins or imprinted.dimension == 2:
        return faces
    shape, kind = imprinted.domain.shape, OF_DIMENSION[2]
    uses = Counter(map(Numbering(shape, kind).number, explore(shape, kind)))
    return [face for face in faces if uses[face] == 1]
