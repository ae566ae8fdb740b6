"""FEM's spring, which only Elmer gets. It is too narrow to write one of Defeature's as."""

from typing import Any

from ....model.conditions.spring import Spring
from ..conditions import AnalysedPart
from ..members import in_unit, members
from ..own import own_kind


def _read(constraint: Any, part: AnalysedPart) -> list[Spring]:
    """FEM gives its N/m to Elmer's `Spring`, which acts along the normal and is per area, in N/m³."""
    label, on = constraint.Label, part.boundary.names(constraint)
    if members(part.analysis, "Solver") and not members(part.analysis, "SolverElmer"):
        part.warnings.append(f"'{label}' has no effect, in FEM or here: only Elmer has springs.")
        return []
    is_normal = constraint.ElmerStiffness == "Normal Stiffness"
    number = in_unit(constraint.NormalStiffness if is_normal else constraint.TangentialStiffness, "N/m")
    total = 1e-9 * number * part.boundary.area(on) * part.thickness
    part.warnings.append(
        f"'{label}' is a spring of {total:.3g} N/mm along its faces' normal: Elmer takes its {number:g} N/m "
        "as a normal stiffness per square metre, and so does Defeature."
    )
    return [Spring(label, on, total, 0.0)]


KIND = own_kind(Spring, read={"ConstraintSpring": _read})
