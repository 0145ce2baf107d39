"""`solve` and `check_model`, with shell scripts in the place of a solver."""

import io

import pytest

import drat2lrat


def solver(script: str) -> list[str]:
    return ["sh", "-c", script, "sh"]


REFUTES = solver('echo 2 0 > "$2"; echo s UNSATISFIABLE')
FINDS = solver("echo s SATISFIABLE; echo v 1 2 0")


def test_both_answers_are_certified(small: list[list[int]]) -> None:
    solution = drat2lrat.solve(small, REFUTES)
    assert (solution.satisfiable, solution.model) == (False, None)
    assert str(solution) == "unsatisfiable, certified by coq"
    solution = drat2lrat.solve(small[:3], FINDS, assumptions=[2])
    assert (solution.satisfiable, solution.model) == (True, [1, 2])
    assert (solution.report.verdict, solution.report.certified) == ("verified-sat", "coq")


def test_a_lie_is_an_unknown_answer(small: list[list[int]]) -> None:
    solution = drat2lrat.solve(small, FINDS)
    assert (solution.satisfiable, solution.model, solution.cause) == (None, None, "wrong-model")
    assert "clause 4" in str(solution)
    assert drat2lrat.solve(small[:3], REFUTES).cause == "wrong-proof"
    with pytest.raises(TypeError):
        bool(solution)


def test_core_and_certificate_are_kept_on_request(small: list[list[int]]) -> None:
    assert drat2lrat.solve(small, REFUTES).report.core is None
    lrat = io.StringIO()
    solution = drat2lrat.solve([*small, [3, 4]], REFUTES, core=True, lrat=lrat)
    assert solution.report.core == small
    assert drat2lrat.check([*small, [3, 4]], lrat.getvalue().encode())


def test_what_keeps_a_solver_from_running_is_an_exception(small: list[list[int]]) -> None:
    with pytest.raises(FileNotFoundError):
        drat2lrat.solve(small, "./no such solver")
    with pytest.raises(ValueError, match="name a solver"):
        drat2lrat.solve(small, [])
    with pytest.raises(TimeoutError):
        drat2lrat.solve(small, solver("sleep 1000"), time_limit=0.2)


@pytest.mark.parametrize("certified", [False, True])
def test_a_model_is_literals_or_a_file(small: list[list[int]], certified: bool) -> None:
    for model in [[1, 2], iter((2, 1)), b"s SATISFIABLE\nv 1 2 0\n", io.StringIO("1 2")]:
        assert drat2lrat.check_model(small[:3], model, certified=certified)
    assert not drat2lrat.check_model(small, [1, 2], certified=certified)
    assert not drat2lrat.check_model(small[:3], [1, 2], assumptions=[3], certified=certified)
    with pytest.raises(TypeError):
        drat2lrat.check_model(small, ["1"])
