"""FEM has no constraint for a moment that leaves its faces free to warp."""

from ....model.conditions.moment import Moment
from ..own import own_kind

KIND = own_kind(Moment)
