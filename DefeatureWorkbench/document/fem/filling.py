"""Fills a handed-off analysis with its solver, its materials, its conditions and its contacts."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import FreeCAD
import ObjectsFem

from ...model.conditions.base import Condition
from ...model.conditions.spring import Spring
from ...model.errors import InputError
from ...model.handover import Peak
from ...model.physics import HEAT, THERMAL_STRESS, Physics
from ...model.problem import LoadCase
from ..parts.references import PartBoundary
from . import constraints, inheriting
from .analysis import unused_constraints
from .carrying import Carrier
from .clashes import clashes
from .conditions import AnalysedPart
from .handed_materials import add_materials
from .inheriting import simplified
from .kinds import FEM_KINDS
from .kinds.own_weight import add_own_weight
from .members import members, type_of
from .parting import contacts_of, pairs_for
from .restating import source_of
from .solvers import set_solver
from .uniform_warming import as_thermal_stress

HEAT_ALONE = "pure heat transfer"


@dataclass
class Filling:
    """One handed-off analysis, while it gets its members. The carrier gathers the notes."""

    copy: Any
    solid: Any
    carrier: Carrier
    original: Any  # the user's analysis, if any
    warnings: list[str] = field(default_factory=list)
    lacking: list[str] = field(default_factory=list)  # as in HandedCase

    def inherit_solvers(self, before: Mapping[str, str]) -> dict[str, str]:
        """Returns the user's settings. `before` has them from the last hand-off."""
        if not self.original or self.carrier.physics.is_flow:  # that is to be Stokes's, whatever they are
            return {}
        inheriting.inherit_solvers(self.copy, self.original, before)
        return inheriting.solver_settings(self.original)

    def fill(self, case: LoadCase, part_obj: Any) -> None:
        """Adds the materials, the solver and the conditions of a restated load case."""
        copy, carrier, body = self.copy, self.carrier, self.carrier.body
        physics, expansions = carrier.physics, [1.0] * len(body.members)
        if thermal := as_thermal_stress(carrier, case):
            physics, (case, expansions) = THERMAL_STRESS, thermal
        holders = self.original and inheriting.holders_in(self.original, part_obj)
        add_materials(copy, self.solid, carrier, physics, expansions, holders or {})
        if body.is_planar:
            constraints.set_thickness(copy, body.depth)
        self._suit_solvers(physics)  # first, since they decide the sign of a pressure
        # Supports first: a transform cannot come to faces that have a force.
        written = [self._write(each) for each in sorted(case.conditions, key=lambda each: not each.holds)]
        self.warnings += clashes(written, body.shape)
        self._write_sources(case)
        if HEAT in physics.parts and not members(copy, "ConstraintInitialTemperature"):
            constraints.add_member(copy, ObjectsFem.makeConstraintInitialTemperature, "InitialTemperature")
        if self.original and physics is HEAT:
            inheriting.inherit_start(copy, self.original)
        if unused := unused_constraints(self.original, carrier.physics) if self.original else []:
            labels = ", ".join(f"'{obj.Label}'" for obj in unused)
            carrier.notes.append(f"Not copied, having no effect on this result: {labels}.")

    def ask_for_modes(self, peak: Peak) -> None:
        """As many as we have found, after the rigid ones."""
        for solver in inheriting.calculix_in(self.copy):
            solver.AnalysisType = "frequency"
            solver.EigenmodesCount = peak.rigid_modes + len(peak.frequencies)

    def add_contacts(self, part_obj: Any, reach: float) -> None:
        for contact in contacts_of(self.original, part_obj) if self.original else ():
            label, pairs = contact.constraint.Label, pairs_for(contact, self.carrier.body, reach)
            for number, pair in enumerate(pairs, 1):
                twin = inheriting.twin_of(contact.constraint, self.copy)
                twin.References = [(self.solid, pair)]
                twin.Label = simplified(label + f", {number}" * (len(pairs) > 1))
            if not pairs:
                self.warnings.append(
                    f"'{label}' is left out: its faces are gone, or its solids are also joined elsewhere "
                    "and stay bonded. Pin the features there as kept, or add the contact by hand."
                )

    def _write(self, condition: Condition) -> list[Any]:
        """The members that it has added."""
        known, label = set(self.copy.Group), condition.label
        users = members(self.original, "Constraint") if self.original else []
        user = next((each for each in users if f"{label}, ".startswith(f"{each.Label}, ")), None)
        try:
            self._add(condition, user).Label = simplified(label)
        except InputError as obstacle:
            for each in set(self.copy.Group) - known:
                self.copy.Document.removeObject(each.Name)
            self.lacking.append(label)
            self.warnings.append(f"'{label}' is left out, so FEM's answer will be wrong. {obstacle}")
        made = [each for each in self.copy.Group if each not in known]
        inheriting.inherit_amplitude(made, user)
        return made

    def _add(self, condition: Condition, user: Any) -> Any:
        """`user` is the constraint that it was read from, if any."""
        if not isinstance(condition, Spring):
            write = FEM_KINDS[condition.kind].write
            return write(self.copy, self.solid, condition.on, *condition.given.values())
        if not (user and type_of(user) == "ConstraintSpring"):
            raise InputError("FEM has no springs for CalculiX. Model what holds the part as a solid.")
        twin = inheriting.twin_of(user, self.copy)  # whose stiffness is per area
        twin.References = [(self.solid, condition.on)]
        self.lacking.append(condition.label)
        self.warnings.append(f"CalculiX ignores the spring '{condition.label}'. Solve with Elmer.")
        return twin

    def _write_sources(self, case: LoadCase) -> None:
        body, problem = self.carrier.body, self.carrier.problem
        if case.source:
            thickness = body.depth if body.is_planar else 1.0
            part = AnalysedPart(PartBoundary(self.solid), problem.material, thickness)
            source_of(self.carrier.physics).write(self.copy, part, case.source)
        if case.gravity:
            add_own_weight(self.copy, case.gravity).GravityAcceleration = FreeCAD.Vector(*case.gravity).Length

    def _suit_solvers(self, physics: Physics) -> None:
        """Adds one if need be. Of CalculiX's settings, only those change that the problem contradicts."""
        problem, is_planar = replace(self.carrier.problem, physics=physics.name), self.carrier.body.is_planar
        if physics.is_flow or not inheriting.calculix_in(self.copy):
            set_solver(self.copy, problem, is_planar)
        is_thermal = HEAT in physics.parts
        for solver in inheriting.calculix_in(self.copy):
            solver.ModelSpace = f"plane {problem.plane}" if is_planar else "3D"
            if is_thermal != (solver.AnalysisType == "thermomech") or solver.AnalysisType == "frequency":
                solver.AnalysisType = "thermomech" if is_thermal else "static"
                solver.ThermoMechSteadyState = True
            if is_thermal and physics.is_vector == (solver.ThermoMechType == HEAT_ALONE):
                solver.ThermoMechType = "coupled" if physics.is_vector else HEAT_ALONE
            if hasattr(solver, "MaterialNonlinearity") and not inheriting.laws_in(self.copy):
                solver.MaterialNonlinearity = inheriting.linear(solver.MaterialNonlinearity)
