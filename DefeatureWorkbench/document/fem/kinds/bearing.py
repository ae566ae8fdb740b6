"""FEM has no constraint for a bearing load: its bearing constraint goes to no solver."""

from ....model.conditions.bearing import Bearing
from ..own import own_kind

KIND = own_kind(Bearing)
