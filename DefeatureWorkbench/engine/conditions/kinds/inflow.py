"""An inflow holds the whole velocity. `conditions.flow` gives it a profile once the walls are known."""

from ....model.conditions.inflow import Inflow
from ..site import Site
from ..terms import Support, Term


def terms(inflow: Inflow, site: Site) -> list[Term]:
    return [Support(site.faces, site.inward(inflow.speed), held=(True,) * site.frame.dimension)]
