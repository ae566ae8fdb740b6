"""What a handed-off analysis takes over from the user's own: solvers, contacts, laws and amplitudes."""

from collections.abc import Mapping, Sequence
from typing import Any

import ObjectsFem

from ...model.errors import InputError
from .assigning import holders_of_solids, material_objects
from .constraints import boundary_in
from .members import members, type_of
from .stand_ins import peak_amplitude
from .versions import attached_laws

# No setting is about the object itself, its place on the part, or its files.
_OWN = ("Label", "Label2", "Visibility", "Proxy", "ExpressionEngine", "Tool", "Scale", "NormalDirection")
_NO_SETTING = ("Link", "Path", "File", "VectorList")  # in the name of a property's type


def simplified(label: str) -> str:
    """The label of what a hand-off has for something of the user's."""
    return f"{label} (simplified)"


def settings_of(obj: Any) -> dict[str, Any]:
    names = (name for name in obj.PropertiesList if name not in _OWN and not name.startswith("_"))
    return {
        name: getattr(obj, name)
        for name in names
        if not any(word in obj.getTypeIdOfProperty(name) for word in _NO_SETTING)
    }


def given(obj: Any, settings: Mapping[str, Any]) -> Any:
    """The object, with those of the settings that it has."""
    for name, value in settings.items():
        if getattr(obj, name, value) != value:
            setattr(obj, name, value)
    return obj


def solver_settings(original: Any) -> dict[str, str]:
    """Of an analysis's solvers and their equations, as text by which a change shows."""
    return {
        f"{type_of(each)}.{name}": repr(value)
        for solver in members(original, "Solver")
        for each in (solver, *_equations(solver))
        for name, value in settings_of(each).items()
    }


def inherit_solvers(copy: Any, original: Any, before: Mapping[str, str]) -> None:
    """Gives the copy the original's solvers. One that it has gets the settings that differ from `before`."""

    def inherit(obj: Any, holder: Any, maker: str) -> Any:
        settings, kind = settings_of(obj), type_of(obj)
        if twin := next((each for each in holder.Group if type_of(each) == kind), None):
            now = {name: repr(value) for name, value in settings.items()}
            changed = (name for name in now if before.get(f"{kind}.{name}", now[name]) != now[name])
            return given(twin, {name: settings[name] for name in changed})
        arguments = () if holder == copy else (holder,)
        holder.addObject(twin := getattr(ObjectsFem, maker)(copy.Document, *arguments))
        return given(twin, settings)

    for solver in members(original, "Solver"):
        maker = f"make{type_of(solver)}"
        if type_of(solver) == "SolverCcxTools":
            maker = "makeSolverCalculiXCcxTools"
        if hasattr(ObjectsFem, maker):  # another version of FreeCAD may have written it
            twin = inherit(solver, copy, maker)
            for equation in _equations(solver):
                inherit(equation, twin, f"make{type_of(equation).replace('Elmer', '')}")


def twin_of(member: Any, copy: Any, *arguments: Any) -> Any:
    """A new member of the copy, of this one's type and with its settings. Its maker takes the arguments."""
    twin = getattr(ObjectsFem, f"make{type_of(member)}")(copy.Document, *arguments)
    copy.addObject(twin)
    return given(twin, settings_of(member))


def holders_in(original: Any, part_obj: Any) -> dict[int, Any]:
    """The user's material object for each of their solids. Empty if those do not fit the part."""
    found, boundary = material_objects(original), boundary_in(original, part_obj)
    if len(found) == 1:
        return dict.fromkeys(boundary.all_solids, found[0])
    try:
        return holders_of_solids(original, found, boundary)
    except InputError:  # a material that is given has overruled them
        return {}


def inherit_laws(copy: Any, material: Any, holder: Any) -> None:
    """Gives a material the nonlinear laws of the user's."""
    for law in laws_in(holder.getParentGroup()):
        if law in attached_laws(holder) or getattr(law, "LinearBaseMaterial", None) == holder:
            twin_of(law, copy, material).Label = simplified(law.Label)


def calculix_in(analysis: Any) -> list[Any]:
    """Its CalculiX solvers, of any type."""
    return [each for each in members(analysis, "Solver") if hasattr(each, "ThermoMechType")]


def laws_in(analysis: Any) -> list[Any]:
    """Its nonlinear laws."""
    attached = (law for holder in members(analysis, "MaterialCommon") for law in attached_laws(holder))
    return list(dict.fromkeys([*members(analysis, "MaterialMechanicalNonlinear"), *attached]))


def linear(setting: str | bool) -> str | bool:
    """The value that turns off a nonlinearity which is now set like this."""
    return False if isinstance(setting, bool) else "linear"


def inherit_start(copy: Any, original: Any) -> None:
    """The temperature from which a transient starts."""
    for start in members(original, "ConstraintInitialTemperature")[:1]:
        for twin in members(copy, "ConstraintInitialTemperature"):
            twin.initialTemperature = start.initialTemperature


def inherit_amplitude(made: Sequence[Any], user: Any) -> None:
    """Lets what stands for one of the user's constraints vary in time as that does.

    We have read its value at the amplitude's peak, so that is now 1.
    """
    if getattr(user, "EnableAmplitude", False) and (peak := peak_amplitude(user)):
        numbers = [float(each) for line in user.AmplitudeValues for each in line.split(",") if each.strip()]
        course = zip(numbers[::2], numbers[1::2], strict=False)
        lines = [f"{time:.12g}, {factor / peak:.12g}" for time, factor in course]
        for each in made:
            given(each, {"EnableAmplitude": True, "AmplitudeValues": lines})


def _equations(solver: Any) -> list[Any]:
    return members(solver, "Equation") if hasattr(solver, "Group") else []
