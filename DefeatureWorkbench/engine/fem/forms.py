"""The terms that no material decides, as scikit-fem forms. Each law states its own in `Law.form`.

A vector's components share one scalar basis, so a form is assembled once for each.
"""

from typing import Any

import skfem
from skfem.helpers import grad

from ..arrays import Floats


@skfem.LinearForm
def load(v: skfem.DiscreteField, w: Any) -> Floats:
    """∫ f v, for a traction or a heat flux on the boundary, and for a source in the volume."""
    return w.density * v


@skfem.BilinearForm
def film(u: skfem.DiscreteField, v: skfem.DiscreteField, w: Any) -> Floats:
    """∫ h u v on the boundary: Robin's term."""
    return w.coefficient * u * v


@skfem.BilinearForm
def mass(u: skfem.DiscreteField, v: skfem.DiscreteField, w: Any) -> Floats:
    """∫ ρ u v in the volume."""
    return w.density * u * v


@skfem.BilinearForm
def divergence(u: skfem.DiscreteField, q: skfem.DiscreteField, w: Any) -> Floats:
    """∫ q ∂uᵢ/∂xᵢ: one component's share of ∫ q div u."""
    return grad(u)[w.axis] * q
