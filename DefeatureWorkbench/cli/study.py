"""`features`, `estimate`, `adapt` and `verify`: has one part studied, and prints the result."""

from argparse import Namespace

from ..launch.order import Order, run_order
from ..model.codec import result_json
from ..model.spelling import printable
from ..report.terminal import paragraphs
from . import flags
from .console import BAD_INPUT, DONE, FAILED, Console
from .outputs import output_files


def run(args: Namespace, console: Console) -> int:
    outcome = run_order(Order(args.part, args.argv, output_files(args)), report=console.progress)
    result = outcome.result
    if result is None:
        console.complain(outcome.message)
        return BAD_INPUT if outcome.status == "bad input" else FAILED
    if args.json:
        console.show_json(result_json(result))
        for note in outcome.notes:
            console.note(note)
        if outcome.status == "safety factor not met":
            console.note(outcome.message)
    else:
        *blocks, closing = paragraphs(result, flags.safety_factor(args))
        if "stress" in result.answers and "safety_factor" not in result.answers:
            closing.append("The material has no yield strength. For a safety factor, add --yield-strength.")
        notes = [note for note in outcome.notes if note not in closing]
        blocks = [[printable(outcome.message)], *blocks, closing, notes]
        console.show("\n\n".join("\n".join(block) for block in blocks if any(block)))
    return DONE if outcome.status == "done" else FAILED
