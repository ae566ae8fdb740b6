"""The keys that each table of a setup file may have."""

from ..conditions import KINDS

ON_SOLIDS = tuple(name for name, kind in KINDS.items() if kind.acts_on == "solids")
SOLID_KEYS = ("on", "name", "material", *ON_SOLIDS)
CASE_KEYS = ("boundary", "solid", "source", "gravity", *ON_SOLIDS)
TOP_KEYS = (
    "version",
    "physics",
    "modes",
    "material",
    "bonded",
    "plane",
    "thickness",
    "goal",
    "case",
    *CASE_KEYS,
)
