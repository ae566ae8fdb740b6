"""The commands and their flags. Values stay text here, and `flags` reads them."""

import argparse
import re
from collections.abc import Sequence
from typing import Any, NoReturn, get_args

from .. import __version__
from ..model.answers import STEADY_ANSWERS
from ..model.errors import InputError
from ..model.job import DEFAULT_TOLERANCE, Criterion, Extension, Marking, Settings
from ..model.physics import ELASTICITY, PHYSICS
from ..model.spelling import suggest
from .condition_flags import CONDITION_FLAGS

STUDY_COMMANDS = {
    "features": "list the features and build the simplified shape; needs no loads",
    "estimate": "solve the simplified shape once, and give each feature's error",
    "adapt": "put features back until the tolerance holds",
    "verify": "also solve the full part for the true error; adapts first with --tolerance",
}

_JUDGED = ", ".join(("energy", *STEADY_ANSWERS, "frequency_N"))

Flags = dict[str, dict[str, Any]]


def _one(metavar: str, help: str) -> dict[str, Any]:
    return {"metavar": metavar, "help": help}


def _many(metavar: str, help: str) -> dict[str, Any]:
    return {**_one(metavar, help), "action": "append", "default": []}


def _word(choices: Sequence[str], help: str) -> dict[str, Any]:
    return {"choices": choices, "type": str.lower, "help": help}


def _answer_name(text: str) -> str:
    """An answer's name from the text of --by, which may be its title, as "Peak stress" is."""
    name = "_".join(text.lower().replace("-", " ").split())
    return {"deflection": "displacement", "peak_stress": "stress"}.get(name, name)


def _switch(help: str) -> dict[str, Any]:
    return {"action": "store_true", "help": help}


_PART: Flags = {
    "--object": _one("NAME", "the part, in a document with several"),
    "--solid": _one("SOLID", "study just this solid of a part with several, by number or label"),
    "--bonded": _switch("study all the solids as one body, joined wherever they touch"),
    "--size-limit": _one("SHARE", f"the largest feature, by volume (default {Settings.size_limit})"),
    "--pick": _many("FACES", "make a feature of these faces"),
    "--keep": _many("FEATURE", "never remove this feature or pattern, by label or id"),
    "--remove": _many("FEATURE", "never put this feature or pattern back"),
    "--ports": _many("FACES", "study the fluid in the passages that open on these faces"),
    "--plug": _many("FACES", "close a drilling of those passages: the face that it opens on, or its wall"),
}
_PROBLEM: Flags = {
    "--analysis": _many("NAME", "the FEM analysis to read; repeat it for several load cases"),
    "--physics": _word(list(PHYSICS), "how to read the analysis (default: from its constraints)"),
    "--modes": _one("NUMBER", "find so many natural frequencies, of the part on its supports or free"),
    "--as-linear": _switch("judge a nonlinear, transient, buckling or contact analysis as linear and steady"),
    "--material": _many("[SOLIDS:]NAME", "one of FreeCAD's library, such as steel; repeat it for solids"),
    "--yield-strength": _many("[SOLIDS:]STRESS", "in MPa, in place of the material's own"),
    "--goal": _one("FACES[:DX,DY,DZ]", "judge by the mean temperature or displacement of these faces"),
}
_METHOD: Flags = {
    "--tolerance": _one("SHARE", f"the relative error to meet (default {DEFAULT_TOLERANCE} for adapt)"),
    "--by": _one("ANSWER", f"what the tolerance and the ranking refer to: {_JUDGED} (default {Settings.by})")
    | {"type": _answer_name},
    "--safety-factor": _one("MIN", "exit with 1 if the part's safety factor against yield is lower"),
    "--criterion": _word(get_args(Criterion), f"the figure that decides (default {Settings.criterion})"),
    "--mesh-size": _one("LENGTH", "the largest element, in mm (default: automatic)"),
    "--theta": _one("SHARE", f"the marking threshold (default {Settings.theta})"),
    "--marking": _word(get_args(Marking), f"the marking rule (default {Settings.marking})"),
    "--extension": _word(get_args(Extension), f"around positive features (default {Settings.extension})"),
    "--max-steps": _one("NUMBER", "how many times adapt may put features back"),
    "--reinsert": _many("FEATURE", "start with this feature or pattern put back"),
    "--each": _switch("verify: also solve once for each feature alone"),
    "--calculix": _switch("also mesh and solve the hand-off with CalculiX, and compare"),
    "--patience": _one("TIME", "stop an engine that shows no progress for this long (default 900 s)"),
}
_TALK: Flags = {
    "--json": _switch("print the result alone, as JSON"),
    "--quiet": _switch("show no progress"),
}
_INPUT: Flags = {
    "--setup": _one("FILE.toml", "the problem, in place of an FEM analysis"),
    "--simplified": _one("FILE", "your own simplified shape; the features are the differences"),
}
_OUTPUT: Flags = {
    "--output": _one("FILE", "write the simplified part: .FCStd, .step or .brep"),
    "--report": _one("FILE.html", "write a report"),
    "--csv": _one("FILE.csv", "write the table of features"),
    "--fields": _one("FILE.vtu", "write the last solution"),
    "--overwrite": _switch("allow an output to replace an input file"),
}
_BATCH: Flags = {
    "--task": _word(list(STUDY_COMMANDS), "default: adapt with --tolerance, else estimate, or else features"),
    "--setup": _one("FILE.toml", "the problem of each part that has no PART.toml beside it"),
    "--output": _one("FOLDER", "where results go (default defeature-batch)") | {"default": "defeature-batch"},
    "--write": _many("EXTENSION", "also write this for each part: FCStd, step, brep, html, csv or vtu"),
    "--jobs": _one("NUMBER", "how many parts at once (default: one for each core)"),
    "--time-limit": _one("TIME", "for each part (default 3600 s)"),
    "--memory-limit": _one("SIZE", "for each part, such as 500MB (default 8GB)"),
    "--retry": _switch("do the parts again that failed in an earlier run"),
    "--scheduler": _one("ADDRESS", "run on this Dask cluster, which must see the same files"),
}
_INSTALL: Flags = {
    "--mod": _one("FOLDER", "FreeCAD's Mod folder (default: that of the FreeCAD beside this Python)"),
    "--uninstall": _switch("take the workbench out again"),
}


def _condition_groups() -> dict[str, Flags]:
    groups: dict[str, Flags] = {}
    for flag in CONDITION_FLAGS:
        physics = PHYSICS[flag.physics[0]]
        title = ("supports" if flag.kind.holds else "loads") if physics is ELASTICITY else physics.noun
        groups.setdefault(title, {})[flag.name] = _many(flag.metavar, flag.help)
    return groups


_SHARED = {"part": _PART, "problem": _PROBLEM, **_condition_groups(), "method": _METHOD}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message[0].upper()}{message[1:]}\nSee `{self.prog} --help`.")


def parse(argv: Sequence[str]) -> argparse.Namespace:
    parser = _Parser(
        prog="defeature",
        description="Finds which features of a part matter to its simulation, and by how much.",
        epilog="Exit codes: 0 done, 1 tolerance or safety factor not met, or a failure, 2 bad input.",
    )
    parser.add_argument("--version", action="version", version=f"Defeature {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    known: dict[str, list[str]] = {}

    def add(name: str, summary: str, usage: str, groups: dict[str, Flags]) -> argparse.ArgumentParser:
        command = commands.add_parser(
            name, help=summary, description=summary, usage=f"%(prog)s {usage}", allow_abbrev=False
        )
        known[name] = [flag for flags in groups.values() for flag in flags]
        for title, flags in groups.items():
            group = command.add_argument_group(title)
            for flag, options in flags.items():
                group.add_argument(flag, **options)
        return command

    for name, summary in STUDY_COMMANDS.items():
        command = add(
            name, summary, "PART [FLAG ...]", {"input": _INPUT, **_SHARED, "output": _TALK | _OUTPUT}
        )
        command.add_argument("part", metavar="PART", help="an FCStd, STEP, IGES or BREP file")
    command = add(
        "batch", "many parts in parallel", "PART ... [FLAG ...]", {"batch": _BATCH | _TALK, **_SHARED}
    )
    command.add_argument("parts", metavar="PART", nargs="+", help="a file, or a folder of them")
    add("install", "register the workbench with FreeCAD", "[FLAG ...]", {"install": _INSTALL})
    add("doctor", "check the set-up, and solve a tiny case", "", {})

    args, extra = parser.parse_known_args(_with_negative_values(argv))
    if extra:
        is_flag = extra[0].startswith("--") and known[args.command]
        advice = suggest(extra[0], known[args.command]) if is_flag else "Quote a value that has spaces."
        commands.choices[args.command].error(f"{extra[0]!r} is not expected. {advice}")
    args.argv = tuple(argv)
    return args


def _with_negative_values(argv: Sequence[str]) -> list[str]:
    """argparse would take the value in `--warming -40K` for a flag."""
    takes_one = {flag.name for flag in CONDITION_FLAGS}
    words: list[str] = []
    for word in argv:
        if words and words[-1] in takes_one and re.match(r"-[0-9.]", word):
            words[-1] += f"={word}"
        else:
            words.append(word)
    return words


def value_of(args: argparse.Namespace, flag: str) -> Any:
    return getattr(args, flag.removeprefix("--").replace("-", "_"))


def shared_flags(args: argparse.Namespace) -> list[str]:
    """The flags that a batch passes on to each of its parts."""
    passed = []
    for flag in (flag for flags in _SHARED.values() for flag in flags):
        value = value_of(args, flag)
        if isinstance(value, bool):
            passed += [flag] * value
        elif value is not None:
            passed += [f"{flag}={item}" for item in (value if isinstance(value, list) else [value])]
    return passed
