"""What each physics needs, takes and answers, and the words for that. Its equations are the engine's."""

from dataclasses import dataclass, replace

from . import quantity as q
from .answers import AnswerName
from .conditions import kinds_in
from .conditions.base import COUPLED, Condition
from .conditions.velocity import Velocity
from .problem import PhysicsName
from .translatable import QT_TRANSLATE_NOOP


@dataclass(frozen=True)
class EnergyMeasure:
    """The quantity of the whole part that the energy of a solution stands for."""

    name: str
    in_full: str  # with where it is taken, or what is held equal


@dataclass(frozen=True, kw_only=True)
class Physics:
    """One physics, as the setup file, the document, the reports and the window know it."""

    name: PhysicsName
    noun: str  # as in "cannot be modelled in …"
    subject: str  # as in "this flag is for …"
    description: str  # its assumptions, for a report

    needs: tuple[str, ...]  # fields of `Material`
    may_use: tuple[str, ...] = ()
    source: q.Dimension  # of `LoadCase.source`
    source_name: str
    implied: tuple[Condition, ...] = ()  # what an analysis and the flags take for granted

    solution: str  # the name of its size
    dimension: q.Dimension
    is_vector: bool  # the solution has a direction, and so have a source and a goal
    is_relative: bool = False  # only the solution's differences count, and not its level
    is_flow: bool = False  # the material is a fluid, which may fill the part's passages
    has_plane: bool = False  # a planar part is in plane stress or in plane strain

    answers: tuple[AnswerName, ...]  # the one to read first comes first
    peak_title: str  # of the solution's largest value
    shown: str  # the field that colours the part
    energy_if_prescribed: EnergyMeasure  # what the solution's energy measures when prescribed values drive it
    energy_if_loaded: EnergyMeasure
    goal: str  # what a `Goal` measures
    judged: str  # what the tolerance is then a share of

    if_loose: str = ""  # of an analysis with nothing that holds; {} stands for the kinds that would
    loads: str  # what could drive an analysis that has no load

    @property
    def parts(self) -> tuple["Physics", ...]:
        """Those that it couples, the one with its own solution first; or else itself."""
        return tuple(PHYSICS[name] for name in COUPLED.get(self.name, (self.name,)))

    @property
    def peak_unit(self) -> str:
        """Of the figure by which a hand-off is checked."""
        return "Hz" if self.name == "frequency" else self.dimension.unit

    @property
    def kinds(self) -> dict[str, type[Condition]]:
        return kinds_in(self.name)


ELASTICITY = Physics(
    name="elasticity",
    noun="elasticity",
    subject="a solid",
    description="Linear static elasticity: small displacements, isotropic materials",
    needs=("young", "poisson"),
    may_use=("density", "yield_strength", "expansion"),
    source=q.FORCE_PER_VOLUME,
    source_name="Body force",
    solution="displacement",
    dimension=q.LENGTH,
    is_vector=True,
    has_plane=True,
    answers=("safety_factor", "stress", "displacement"),
    peak_title=QT_TRANSLATE_NOOP("Defeature", "Largest displacement"),
    shown=QT_TRANSLATE_NOOP("Defeature", "von Mises stress"),
    energy_if_prescribed=EnergyMeasure(QT_TRANSLATE_NOOP("Defeature", "stiffness"), "stiffness"),
    energy_if_loaded=EnergyMeasure(
        QT_TRANSLATE_NOOP("Defeature", "deflection"), "deflection under the loads"
    ),
    goal="mean displacement",
    judged=QT_TRANSLATE_NOOP("Defeature", "chosen mean displacement"),
    if_loose="has no support. Add a fixed or a {} constraint.",
    loads="a force, a pressure, a displacement or self weight",
)
HEAT = Physics(
    name="heat",
    noun="heat",
    subject="heat conduction",
    description="Steady heat conduction in isotropic materials",
    needs=("conductivity",),
    source=q.HEAT_PER_VOLUME,
    source_name="Body heat",
    solution="temperature",
    dimension=q.TEMPERATURE,
    is_vector=False,
    is_relative=True,
    answers=("temperature",),
    peak_title=QT_TRANSLATE_NOOP("Defeature", "Highest temperature"),
    shown=QT_TRANSLATE_NOOP("Defeature", "temperature"),
    energy_if_prescribed=EnergyMeasure(
        QT_TRANSLATE_NOOP("Defeature", "heat flow"), "heat flow between the given temperatures"
    ),
    energy_if_loaded=EnergyMeasure(
        QT_TRANSLATE_NOOP("Defeature", "temperature rise"), "temperature rise where the heat enters"
    ),
    goal="mean temperature",
    judged=QT_TRANSLATE_NOOP("Defeature", "rise of the chosen mean temperature"),
    if_loose="sets no temperature anywhere. Add a {}.",
    loads="a heat flux, body heat or a second, different temperature",
)
STOKES = Physics(
    name="stokes",
    noun="Stokes flow",
    subject="a flow",
    description="Steady Stokes flow: incompressible, and slow enough to neglect inertia",
    needs=("viscosity",),
    may_use=("density",),
    source=q.FORCE_PER_VOLUME,
    source_name="Body force",
    implied=(Velocity("Walls", ("rest",), (0.0, 0.0, 0.0)),),
    solution="speed",
    dimension=q.SPEED,
    is_vector=True,
    is_flow=True,
    answers=("pressure_drop", "flow_rate"),
    peak_title=QT_TRANSLATE_NOOP("Defeature", "Highest speed"),
    shown=QT_TRANSLATE_NOOP("Defeature", "pressure"),
    energy_if_prescribed=EnergyMeasure(
        QT_TRANSLATE_NOOP("Defeature", "pressure drop"), "pressure drop at the given flow"
    ),
    energy_if_loaded=EnergyMeasure(
        QT_TRANSLATE_NOOP("Defeature", "flow rate"), "flow rate at the given pressures"
    ),
    goal=ELASTICITY.goal,
    judged=ELASTICITY.judged,
    loads="a flow velocity or a pressure",
)
THERMAL_STRESS = replace(
    ELASTICITY,
    name="thermal_stress",
    noun="thermal stress",
    subject="thermal stress",
    description="Steady heat conduction, and the linear static stress of its expansion: isotropic materials",
    needs=("young", "poisson", "conductivity", "expansion"),
    may_use=("density", "yield_strength"),
    answers=(*ELASTICITY.answers, *HEAT.answers),
    loads="a temperature that is not the stress-free one",
)
FREQUENCY = replace(
    ELASTICITY,
    name="frequency",
    noun="a frequency analysis",
    subject="natural frequencies",
    description="Linear free vibration: no damping, no prestress, isotropic materials",
    needs=("young", "poisson", "density"),
    may_use=(),
    answers=(),  # they go by the number of modes
    shown=QT_TRANSLATE_NOOP("Defeature", "mode shape"),
)
PHYSICS: dict[str, Physics] = {
    each.name: each for each in (ELASTICITY, HEAT, STOKES, THERMAL_STRESS, FREQUENCY)
}
