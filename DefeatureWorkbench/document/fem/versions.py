"""All that differs between the versions of FreeCAD. Where an object can tell, it is asked."""

import contextlib
import importlib
from typing import Any

import FreeCAD

from ...model.spelling import listed

TESTED = ((1, 0), (1, 1), (26, 3))  # the last is the development build of September 2026
VERSION = (int(FreeCAD.Version()[0]), int(FreeCAD.Version()[1]))

# FEM 1.0 writes no flux, film or body heat for a planar part, and fails at its pressure.
LOADS_PLANAR_PARTS = VERSION >= (1, 1)

# From 1.1, an initial temperature may be for some solids, and a static analysis may end at another one.
HAS_FINAL_TEMPERATURE = VERSION >= (1, 1)

# From 1.1, each solid of a body heat source counts alone. In 1.0 all get the first one's heat per volume.
HEATS_SOLIDS_APART = VERSION >= (1, 1)

# The development build has a task dialog for each document, which outlives that unless told otherwise.
HAS_DIALOGS_BY_DOCUMENT = VERSION >= (26, 0)

# By its type and its property up to 1.1, what the development build calls a heat flux's.
_FLUX_TYPE = "Flux"
_FLUX_PROPERTIES = {"DFlux": "DistributedHeatFlux", "CFlux": "ConcentratedHeatFlux"}


def untested() -> str:
    """A warning, unless Defeature has been tested with this version."""
    if VERSION in TESTED:
        return ""
    this, *tested = (f"{major}.{minor}" for major, minor in (VERSION, *TESTED))
    return (
        f"Defeature has not been tested with FreeCAD {this}, only with {listed(tested)}. FEM may read an "
        "analysis otherwise there, so check a result with CalculiX."
    )


_untold = filter(None, [untested()])


def warnings_once() -> tuple[str, ...]:
    """That warning for the first result, and none until FreeCAD is started again."""
    return tuple(_untold)


def flux_of(constraint: Any, name: str) -> Any:
    """The `DFlux` of a heat flux or the `CFlux` of a temperature. None if it is set to another type."""
    kind, holder = _flux_names(constraint, name)
    return getattr(constraint, holder) if constraint.ConstraintType == kind else None


def set_flux(constraint: Any, name: str, value: Any) -> None:
    constraint.ConstraintType, holder = _flux_names(constraint, name)
    setattr(constraint, holder, value)


def _flux_names(constraint: Any, name: str) -> tuple[str, str]:
    return (name, name) if hasattr(constraint, name) else (_FLUX_TYPE, _FLUX_PROPERTIES[name])


def in_si(value: Any) -> float:
    """A property of a heat flux constraint: a float in 1.0, then a quantity with that raw value."""
    return float(value)


def linear_geometry(solver: Any) -> str | bool:
    """The value of a solver's `GeometricalNonlinearity` that turns it off."""
    return False if isinstance(getattr(solver, "GeometricalNonlinearity", ""), bool) else "linear"


def attached_laws(material: Any) -> list[Any]:
    """The nonlinear law that the development build hangs on a material, outside the analysis."""
    law = getattr(material, "Nonlinear", None)
    return [] if law is None or getattr(law, "Suppressed", False) else [law]


def prepare_fem_workbench() -> None:
    """The development build's fails to open with VTK 9.7, unless that is loaded: it would load it twice."""
    if VERSION >= (26, 0):
        with contextlib.suppress(ImportError):
            importlib.import_module("vtkmodules.vtkCommonCore")


def gmsh_tools(mesh: Any, folder: str) -> Any:
    """FEM's driver of gmsh for a mesh object, with its input files written to this folder."""
    from femmesh.gmshtools import GmshTools

    if hasattr(mesh, "WorkingDirectory"):
        mesh.WorkingDirectory = folder
    tools = GmshTools(mesh)
    tools.update_mesh_data()
    tools.get_tmp_file_paths(*([] if hasattr(mesh, "MeshRefinementList") else [folder]))
    tools.write_gmsh_input_files()
    return tools


def preferred_program(name: str) -> str:
    """The path of `gmsh` or `ccx` in FEM's preferences. In 1.0 it counts only while a box is unticked."""
    group = FreeCAD.ParamGet(f"User parameter:BaseApp/Preferences/Mod/Fem/{name.title()}")
    is_overruled = VERSION < (1, 1) and group.GetBool(f"UseStandard{name.title()}Location", name == "ccx")
    return "" if is_overruled else str(group.GetString(f"{name}BinaryPath", ""))
