"""CalculiX on handed-off parts, beside CalculiX on the full ones."""

import json
import sys

import DefeatureWorkbench as dw
from DefeatureWorkbench.document.fem.analysis import analysis_part
from DefeatureWorkbench.document.parts.files import opened
from tests.loaded_parts import trial

from .answers import EVERYDAY
from .page import span
from .together import FIELD, each_in_a_process

ANALYSES = FIELD.parent / "analyses"
SEEDS = range(120, 136)  # the tests and the development have used those below
AMBIENT = 300  # K, of the thermal ones among the everyday analyses


def hand_offs():
    if not ANALYSES.is_dir():
        raise SystemExit(f"There are no everyday analyses in {ANALYSES}.")
    everyday, trials = each_in_a_process(_everyday, EVERYDAY), each_in_a_process(_trial, SEEDS)
    yield (
        "Each part is adapted with the default settings and handed off. CalculiX's largest displacement or "
        f"temperature rise on the hand-off is {span(everyday, 3)} of its value on the full part for the "
        f"{len(everyday)} everyday analyses. It is {span((each.ratio for each in trials), 3)} for "
        f"{len(trials)} random bars, half elastic and half thermal, that each have a support or a load on or "
        f"across three features. {sum(each.removed for each in trials)} of those features stayed removed, "
        f"and {sum(bool(each.warnings) for each in trials)} hand-offs warned."
    )


def _everyday(name):
    path = ANALYSES / name
    known = json.loads(path.with_suffix(".json").read_text())
    full, level = (known["displacement"], 0) if "displacement" in known else (known["temperature"], AMBIENT)
    with opened(path.with_suffix(".FCStd")) as doc:
        (analysis,) = doc.findObjects("Fem::FemAnalysis")
        study = dw.Study.create(analysis_part(analysis), analysis)
        study.adapt()
        (check,) = study.check_with_calculix()
    print(name, check, file=sys.stderr)
    return (check.calculix - level) / (full - level)


def _trial(seed):
    found = trial(seed)
    print(seed, found, file=sys.stderr)
    return found
