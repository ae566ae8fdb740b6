"""What is not linear or not steady in an analysis, and what stands in for it if the user agrees."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from ...model.conditions.base import Condition
from ...model.errors import InputError
from ...model.physics import ELASTICITY, FREQUENCY, HEAT, Physics
from .members import members, type_of
from .solvers import solvers_and_equations
from .versions import attached_laws, linear_geometry

# The fields that CalculiX multiplies by an amplitude. A warming's reader does that itself.
_SCALED = ("vector", "pressure", "temperature", "flux", "power", "ambient", "heating")
_SCALED_OF_RIGID = ("force", "moment", "shift", "turn")


class Idealisation(NamedTuple):
    """Something that Defeature does not solve, and what it solves in its place."""

    cause: str  # a clause that names the object
    instead: str  # what follows "counts as"

    @property
    def sentence(self) -> str:
        return f"{self.cause[0].upper()}{self.cause[1:]} counts as {self.instead}."


def accepted_stand_ins(
    analysis: Any, physics: Physics, active: list[Any], as_linear: bool
) -> tuple[str, ...]:
    """A sentence for each. They are refused unless the user has accepted them."""
    found = [
        *_of_solvers(analysis, physics),
        *_of_materials(analysis, physics),
        *_of_constraints(active, physics),
    ]
    if found and not as_linear:
        raise InputError(
            f"'{analysis.Label}' is not linear and steady, as Defeature's solves are. To judge the features "
            "by a linear stand-in, set AsLinear (--as-linear). "
            f"Then {'; '.join(f'{each.cause} counts as {each.instead}' for each in found)}."
        )
    return tuple(each.sentence for each in found)


def peak_amplitude(constraint: Any) -> float:
    """The largest factor that an amplitude gives to a constraint's value, with its sign."""
    if not getattr(constraint, "EnableAmplitude", False):
        return 1.0
    try:  # times and factors, in turns
        numbers = [
            float(each) for line in constraint.AmplitudeValues for each in line.split(",") if each.strip()
        ]
        return max(numbers[1::2], key=abs)
    except ValueError:
        raise InputError(
            f"The amplitude of '{constraint.Label}' cannot be read. Give a time and a factor in each line."
        ) from None


def at_peak(condition: Condition, constraint: Any) -> Condition:
    """The condition that was read from this constraint, at the peak of its amplitude."""
    if type_of(constraint) == "ConstraintInitialTemperature" or (factor := peak_amplitude(constraint)) == 1:
        return condition
    scaled: dict[str, Any] = {
        name: tuple(each and factor * each for each in value) if isinstance(value, tuple) else factor * value
        for name, value in condition.given.items()
        if name in (*_SCALED, *_SCALED_OF_RIGID)
    }
    return replace(condition, **scaled)


def _of_solvers(analysis: Any, physics: Physics) -> Iterator[Idealisation]:
    if physics is FREQUENCY:  # which is linear in FEM too, whatever the solver's other settings
        return
    deforms = ELASTICITY in physics.parts
    for obj in solvers_and_equations(analysis):
        label, kind = f"'{obj.Label}'", getattr(obj, "AnalysisType", "")
        if kind == "buckling" or getattr(obj, "StabilityAnalysis", False):
            yield Idealisation(f"the buckling analysis of {label}", "its static preload")
        elif deforms and _deforms_much(obj):
            yield Idealisation(f"the large deformation in {label}", "small")
        if kind == "thermomech" and not obj.ThermoMechSteadyState:
            yield Idealisation(f"the transient of {label}", "steady")
        if getattr(obj, "SimulationType", "") == "Transient":
            yield Idealisation(f"the transient of {label}", "steady, with the loads that it ends with")
        if getattr(obj, "PhaseChangeModel", "None") != "None":
            yield Idealisation(f"the change of phase in {label}", "plain conduction")


def _deforms_much(obj: Any) -> bool:
    if type_of(obj) == "EquationElmerDeformation" or getattr(obj, "GeometricStiffness", False):
        return True
    return bool(getattr(obj, "GeometricalNonlinearity", linear_geometry(obj)) != linear_geometry(obj))


def _of_materials(analysis: Any, physics: Physics) -> Iterator[Idealisation]:
    if ELASTICITY not in physics.parts:
        return
    for material in members(analysis, "MaterialReinforced"):
        yield Idealisation(f"the reinforced material '{material.Label}'", "its elastic matrix")
    if physics is FREQUENCY:
        return
    switches = [getattr(each, "MaterialNonlinearity", None) for each in members(analysis, "Solver")]
    if switches and all(each in ("linear", False) for each in switches):
        return  # FEM then writes no nonlinear law
    attached = [law for holder in members(analysis, "MaterialCommon") for law in attached_laws(holder)]
    for law in dict.fromkeys([*members(analysis, "MaterialMechanicalNonlinear"), *attached]):
        yield Idealisation(f"the nonlinear material '{law.Label}'", "elastic")


def _of_constraints(active: list[Any], physics: Physics) -> Iterator[Idealisation]:
    for constraint in active:
        label = f"'{constraint.Label}'"
        if type_of(constraint) == "ConstraintContact":
            conducts = ", with no resistance to heat" * (HEAT in physics.parts)
            yield Idealisation(f"the contact {label}", f"bonded where its faces touch{conducts}")
        elif getattr(constraint, "EnableAmplitude", False):
            times = f", {peak:g} times its value" if (peak := peak_amplitude(constraint)) != 1 else ""
            yield Idealisation(f"the amplitude of {label}", f"steady at its peak{times}")
