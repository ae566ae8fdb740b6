"""What a reviewer reads first: the verdict, and what qualifies it."""

import re
from typing import Literal, NamedTuple

from ..model.problem import Problem
from ..model.result import Result
from .amounts import amount, interval_text, value_text
from .answers import verdict
from .figures import number
from .words import is_simplified_soundly

# A sentence that tells the operator what to do, perhaps after a clause such as "To keep it,".
_ADVICE = re.compile(
    r"(?<=\.) (?:(?:To|For|If|Unless) [^.]*?, )?"
    r"(?i:try|pin|unpin|give|drive|adapt|choose|compare|check|enter|raise|use (?:a|the sharp))\b.*",
    re.DOTALL,
)
# The openings of the warnings that add nothing to the sharp criterion's answers and its verdict.
_ASIDE = ("The paper's", "The mean term", "The part keeps", "Theta and", "The full part's peak stress")


class Conclusion(NamedTuple):
    """A verdict in a few words, and its reason."""

    tone: Literal["good", "doubtful", "bad", "neutral"]
    verdict: str
    reason: str


def conclusion(result: Result, problem: Problem, required: float | None) -> Conclusion | None:
    """On the part's strength if that is known, and else on its simplification."""
    if "safety_factor" in result.answers and any(each.yield_strength for each in problem.materials):
        return _on_strength(result, problem, required)
    if result.converged is None:
        return None
    if result.check == "failed":
        return Conclusion("doubtful", "Not checked.", "What the removed features do could not be measured.")
    limits = "No limit is given for the answers, so they are not judged." * bool(result.answers)
    if "stress" in result.answers:
        which = "A" if len(problem.materials) > 1 else "The"
        limits = f"{which} material has no yield strength, so the part's strength is not judged."
    if is_simplified_soundly(result):
        return Conclusion("neutral", "The simplified model is within the tolerance.", limits)
    return Conclusion("doubtful", "The simplified model is not within the tolerance.", limits)


def caveats(result: Result) -> list[str]:
    """The warnings without their advice, and without those that only the analyst needs. The end has all."""
    of_answers = (each for each in result.warnings if not (result.error and each.startswith(_ASIDE)))
    return [_ADVICE.sub("", warning) for warning in of_answers]


def _on_strength(result: Result, problem: Problem, required: float | None) -> Conclusion:
    found, strengths = verdict(result), {each.yield_strength for each in problem.materials}
    if len(strengths) == 1:
        reason = _against_one_strength(result, strengths.pop() or 0.0)
    else:
        reason = _against_each_strength(result, required or 1.0)
    least = f"the required safety factor of {number(required or 1, 6)}"
    if found == "yields":
        return Conclusion("bad", "The part yields.", reason)
    if required is not None and result.answers["safety_factor"].value < required:
        words = "misses" if verdict(result, required) == "yields" else "probably misses"
        return Conclusion("bad", f"The part {words} {least}.", reason)
    if found == "marginal":
        return Conclusion("doubtful", "The part may yield.", reason)
    if found == "unchecked":
        doubt = "But what the removed features do could not be measured."
        return Conclusion("doubtful", "The part is not known to hold.", f"{reason} {doubt}")
    reason += " Fatigue and buckling are not checked."
    if required and verdict(result, required) == "marginal":
        return Conclusion("doubtful", f"The part may miss {least}.", reason)
    holds = f"The part holds, with {least}" if required else "The part holds"
    if result.as_linear:
        return Conclusion("doubtful", f"{holds}, as far as the linear stand-in can tell.", reason)
    if caveats(result):  # such as that the deformation is beyond linear theory
        return Conclusion("doubtful", f"{holds}, subject to the warnings below.", reason)
    return Conclusion("good", f"{holds}.", reason)


def _against_one_strength(result: Result, strength: float) -> str:
    stress = result.answers["stress"]
    side = {"yields": "is above", "marginal": "may be above"}.get(verdict(result) or "", "is below")
    interval = f" ({text})" if (text := interval_text(stress)) else ""
    mean = f", as a mean over {number(stress.averaged_over, 2)} mm," if stress.averaged_over else ""
    return (
        f"Its peak stress{mean} is {value_text(stress)}{interval}, which {side} the yield strength of "
        f"{amount(strength, 'MPa', 4)}."
    )


def _against_each_strength(result: Result, limit: float) -> str:
    factor = result.answers["safety_factor"]
    interval = f" ({text})" if (text := interval_text(factor, limit)) else ""
    return (
        "With each solid's stress held against its own material's yield strength, "
        f"the least safety factor is {value_text(factor, limit)}{interval}."
    )
