"""The proofs of each PySAT solver that logs them."""

from __future__ import annotations

import gc

import pytest
from pysat.formula import CNF, CNFPlus
from pysat.solvers import Solver, SolverNames

from drat2lrat import verify

Clauses = list[list[int]]

SOLVERS = [
    *("cadical103", "cadical153", "cadical195", "cadical300", "ergo", "gluecard3", "gluecard4"),
    *("glucose3", "glucose4", "glucose42", "lingeling", "maplechrono", "maplecm"),
]


@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
def test_no_other_solver_logs_proofs() -> None:
    listed = {*SOLVERS, "maplesat"}
    for key, names in vars(SolverNames).items():
        if not key.startswith("_") and listed.isdisjoint(names):
            refusal = pytest.raises((AssertionError, NotImplementedError))
            with refusal, Solver(name=names[-1], with_proof=True) as solver:
                solver.get_proof()
    # What PySAT refused to build fails again as it is collected.
    del refusal
    gc.collect()


@pytest.mark.parametrize("name", SOLVERS)
def test_a_refutation_verifies(name: str, pigeonhole: Clauses) -> None:
    cnf = CNF(from_clauses=[[50, 51], *pigeonhole])
    with Solver(name=name, bootstrap_with=cnf, with_proof=True) as solver:
        assert not solver.solve()
        proof = solver.get_proof()
    assert verify(cnf, proof).core == pigeonhole
    assert not verify(pigeonhole[1:], proof)


@pytest.mark.parametrize("name", SOLVERS)
def test_each_of_several_calls_verifies_under_its_assumptions(
    name: str, pigeonhole: Clauses
) -> None:
    # Each selector excuses one pigeon.
    selectors = range(43, 50)
    cnf = [[*pigeon, x] for pigeon, x in zip(pigeonhole, selectors)] + pigeonhole[7:] + [[50, 51]]
    needed = [-x for x in selectors]
    with Solver(name=name, bootstrap_with=cnf, with_proof=True) as solver:
        for assumptions in (needed[1:], [50, *needed], needed[:-1], [*needed, -51]):
            if solver.solve(assumptions=assumptions):
                assert len(assumptions) < len(needed)
                continue
            proof = solver.get_proof()
            report = verify(cnf, proof, assumptions=assumptions)
            assert report, str(report)
            assert report.failed_assumptions == needed
            assert not verify(cnf, proof, assumptions=needed[1:])


def test_maplesat_writes_invalid_proofs(pigeonhole: Clauses) -> None:
    with Solver(name="maplesat", bootstrap_with=pigeonhole, with_proof=True) as solver:
        assert not solver.solve()
        report = verify(pigeonhole, solver.get_proof())
    assert not report and report.explanation
    assert report.failure and report.failure.step


def test_cardinality_constraints_are_not_dropped() -> None:
    formula = CNFPlus()
    formula.append([[1, 2, 3], 1], is_atmost=True)
    with pytest.raises(ValueError, match="expected a literal"):
        verify([], [], target=formula)
