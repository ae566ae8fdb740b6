"""From what a check knows of the full part to its stresses, its answers and its reactions."""

from collections.abc import Mapping
from dataclasses import replace

from ..estimators.answers.peak import peak_probe
from ..estimators.answers.reactions import reactions
from ..estimators.stress.hot_spots import with_hottest
from ..estimators.stress.submodels import Submodels
from ..estimators.stress.walls import PLAIN, WallStress
from ..estimators.together.joint import FullPart
from ..planning.plan import Plan
from .answering import with_answers
from .judging import judged_by
from .strength import by_strength
from .verdict import Verdict

Stresses = Mapping[int, WallStress]  # the full part's, as in Joint


def lacking(known: Stresses, plan: Plan) -> set[int]:
    """The features that have no stress yet, and PLAIN if the rest of the skin has none."""
    return {PLAIN, *plan.own_walls}.difference(known)


def stresses_of(
    verdict: Verdict, check: FullPart, known: Stresses, submodels: Submodels, plan: Plan
) -> Stresses:
    """The known ones, and all others that the check can tell."""
    wanted = lacking(known, plan) if plan.analysis.medium.law_type.has_stress else ()
    if not (wanted and verdict.probe and (measured := check.measured(verdict.probe))):
        return known
    spots, source_doubt = check.spots(wanted, submodels), measured.probe.mesh_share + measured.doubt
    stresses = with_hottest(spots, known, submodels, plan.stress_tolerance, source_doubt)
    return stresses | by_strength(stresses, check, submodels, plan, source_doubt)


def concluded(verdict: Verdict, check: FullPart, stresses: Stresses, plan: Plan) -> Verdict:
    """With the answers and the reactions, and judged by an answer if that is asked."""
    assert verdict.joint is not None
    measured = check.measured(verdict.probe) if verdict.probe else None
    verdict = replace(
        verdict,
        joint=replace(verdict.joint, stresses=stresses),
        reactions=tuple(reactions(check.solution, check.loaded, plan.thickness)),
    )
    verdict, by = with_answers(verdict, measured, plan), plan.settings.by
    if (case := verdict.case.heat) and (heat := check.of_heat()):
        verdict = _with_heat(verdict, replace(verdict, case=case), heat, plan)
    if by == "energy" or verdict.judged:
        return verdict
    return judged_by(by, verdict, check, measured, plan)


def _with_heat(verdict: Verdict, thermal: Verdict, check: FullPart, plan: Plan) -> Verdict:
    """With the temperature's answer and reactions, and judged by it if that is asked."""
    probe = peak_probe(thermal.case.solution)
    measured = check.measured(probe)
    thermal = with_answers(replace(thermal, probe=probe), measured, plan)
    is_judged = plan.settings.by in thermal.answers
    return replace(
        verdict,
        answers={**verdict.answers, **thermal.answers},
        mesh_shares={**verdict.mesh_shares, **thermal.mesh_shares},
        reactions=(*verdict.reactions, *reactions(check.solution, check.loaded, plan.thickness)),
        judged=judged_by("temperature", thermal, check, measured, plan).judged if is_judged else None,
    )
