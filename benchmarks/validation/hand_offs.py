"""CalculiX on handed-off parts, beside CalculiX on the full ones."""

import json
import sys

import DefeatureWorkbench as dw
from DefeatureWorkbench.document.fem.analysis import analysis_part
from DefeatureWorkbench.document.parts.files import opened
from tests.loaded_parts import trial

from ..tables import markdown
from .answers import EVERYDAY
from .together import FIELD, each_in_a_process

SEEDS = range(120, 136)  # the tests and the development have used those below
AMBIENT = 300  # K, of the thermal ones among the everyday analyses
CLOSE = 0.03


def hand_offs():
    yield (
        "Each part is adapted with the default settings and handed off. The figure is CalculiX's largest "
        "displacement or temperature rise on the hand-off, over its value on the full part."
    )
    if (FIELD.parent / "analyses").is_dir():
        yield markdown(each_in_a_process(_everyday, EVERYDAY))
    trials = each_in_a_process(_trial, SEEDS)
    yield (
        f"{len(trials)} random bars, half elastic and half thermal, each have a support or a load on or "
        f"across three features. {sum(each.removed for each in trials)} of those features stayed removed. "
        "The full part's mesh has cells of 6 mm, and 16 around a turn."
    )
    groups = {"No warning": False, "A warning": True}
    yield markdown(
        [
            {
                "Hand-off": name,
                "Parts": len(found),
                "Within 3 %": sum(abs(each.ratio - 1) <= CLOSE for each in found),
                "Over the full part": _span(each.ratio for each in found),
                "Over our own answer": _span(each.to_ours for each in found),
            }
            for name, warned in groups.items()
            if (found := [each for each in trials if bool(each.warnings) == warned])
        ]
    )


def _everyday(name):
    path = FIELD.parent / "analyses" / name
    known = json.loads(path.with_suffix(".json").read_text())
    full, level = (known["displacement"], 0) if "displacement" in known else (known["temperature"], AMBIENT)
    with opened(path.with_suffix(".FCStd")) as doc:
        (analysis,) = doc.findObjects("Fem::FemAnalysis")
        study = dw.Study.create(analysis_part(analysis), analysis)
        study.adapt()
        (check,) = study.check_with_calculix()
    return {
        "Part": name,
        "Nodes": check.nodes,
        "Over the full part": f"{(check.calculix - level) / (full - level):.3f}",
    }


def _trial(seed):
    found = trial(seed)
    print(seed, found, file=sys.stderr)
    return found


def _span(ratios):
    ratios = sorted(ratios)
    return f"{ratios[0]:.3f} to {ratios[-1]:.3f}"
