"""What every reader and writer of conditions must agree on."""

from .problem import Condition, ConditionKind

PRESCRIBED: tuple[ConditionKind, ...] = ("displacement", "temperature", "velocity", "inflow")
NO_SLIP = Condition("Walls", "velocity", ("rest",), (0.0, 0.0, 0.0))
UNITS: dict[ConditionKind, str] = {
    "displacement": "mm",
    "velocity": "mm/s",
    "inflow": "mm/s",
    "temperature": "K",
    "force": "N",
    "traction": "MPa",
    "pressure": "MPa",
    "flux": "mW/mm^2",
    "convection": "mW/mm^2/K",  # of its film coefficient
}
