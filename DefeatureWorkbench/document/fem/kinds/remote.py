"""FEM has no constraint for a remote force that leaves its faces free to warp."""

from ....model.conditions.remote import Remote
from ..own import own_kind

KIND = own_kind(Remote)
