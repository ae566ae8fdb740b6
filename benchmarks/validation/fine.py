"""The truth for a whole run: the full part on finer meshes than the run has used, and with no patch."""

from dataclasses import replace

import numpy as np

from DefeatureWorkbench.engine.analyses.equations import Equations
from DefeatureWorkbench.engine.analyses.static import solve_static, static_load
from DefeatureWorkbench.engine.discretisation.discretiser import Discretiser
from DefeatureWorkbench.engine.discretisation.state import State
from DefeatureWorkbench.engine.estimators.reference import ReferenceSolve, refined
from DefeatureWorkbench.engine.estimators.refining import at_facets
from DefeatureWorkbench.engine.estimators.stress.walls import stress_on
from DefeatureWorkbench.engine.runtime.progress import Reporter
from DefeatureWorkbench.model.errors import ComputationError

HOT = 0.75  # of a feature's peak stress
MOST_HOT = 30  # facets of one feature
MOST_UNKNOWNS = 600_000  # of a mesh that is refined again


class Truth:
    """The first load case of a job. `finer` divides the size of the cells at all features."""

    def __init__(self, session, job, finer):
        self.plan = plan = session.plan(job, Reporter())
        self.discretiser, self.loading = Discretiser(plan, session.store), plan.analysis.loadings[0]
        self.finer, self._reference = finer, None

    def stresses(self, halvings=2):
        """Each feature's peak, on a mesh of the full part alone, whose cells at each peak are then halved."""
        plan = self.plan
        at_features = tuple(each.refinement(1 / self.finer) for each in plan.removable.values())
        state = State(frozenset(plan.features), plan.mesh_size, at_features)
        system = self._full_part(state)
        for left in range(halvings, -1, -1):
            walls = stress_on(solve_static(system, self.loading, ()).field, self.loading, plan.walls)
            walls = {number: wall for number, wall in walls.items() if not wall.singular}
            if not left or not walls or system.unknowns > MOST_UNKNOWNS:
                break
            state = state.refined(each for wall in walls.values() for each in _at_peak(wall))
            try:
                system = self._full_part(state)
            except ComputationError:
                break
        return {number: wall.peak.highest for number, wall in walls.items()}

    def error(self, absent):
        """That of the shape which lacks these features."""
        return self._difference(absent).energy if absent else 0

    def change(self, absent):
        found = self._difference(absent)
        return (found.after.solution.energy_norm / found.before.solution.energy_norm) ** 2 - 1

    def goal_change(self, absent):
        found, adjoint = self._difference(absent), self.plan.analysis.adjoints[0]
        before, after = (
            np.vdot(
                static_load(Equations.of(each.system, adjoint), lacking)[0], each.field.values - each.level
            )
            for each, lacking in (
                (found.before.solution, self._reference.among(absent)),
                (found.after.solution, ()),
            )
        )
        return after - before

    def _full_part(self, state):
        try:
            return self.discretiser.system(state)
        except ComputationError:  # gmsh rejects some parts that it takes in pieces
            return self.discretiser.conforming(
                replace(state, present=self.plan.first_present)
            ).with_all.system

    def _difference(self, lacking):
        if self._reference is None:
            plan = self.plan
            absent = plan.absent(plan.first_present)
            fine = [each.refinement(0.8 / self.finer) for each in absent]
            fine += [corner for each in absent for corner in each.corner_refinements(0.8 / self.finer)]
            state = State(plan.first_present, plan.mesh_size, tuple(fine))
            first = ReferenceSolve(state, self.discretiser.conforming(state), absent, self.loading)
            fillets = [each.id for each in absent if each.coarse_corners]
            (self._reference,) = refined(
                [first], self.discretiser, frozenset(each.id for each in absent), fillets
            )
        return self._reference.difference(frozenset(lacking))


def _at_peak(wall):
    hottest = np.argsort(-wall.stresses)[:MOST_HOT]
    hot = hottest[wall.stresses[hottest] > HOT * wall.stresses.max()]
    return at_facets(wall.field.system.mesh, wall.facets[hot]) if len(hot) else ()
