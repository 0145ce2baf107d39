"""`solve_cubes` and `check_cubes`, with shell scripts in the place of a solver and a cuber."""

from pathlib import Path

import pytest

import drat2lrat

REFUTE = 'echo 2 0 > "$2"; echo s UNSATISFIABLE'


def script(text: str) -> list[str]:
    return ["sh", "-c", text, "sh"]


def test_a_run_is_resumed_and_checked_again(small: list[list[int]], tmp_path: Path) -> None:
    first = drat2lrat.solve_cubes(small, [[1], [-1]], script(REFUTE), work=tmp_path, keep=True)
    assert str(first) == "unsatisfiable, certified by coq"
    again = drat2lrat.solve_cubes(small, b"a 1 0\na -1 0\n", "false", work=tmp_path)
    assert (again.satisfiable, again.cubes.resumed, again.open_cubes) == (False, 2, [])
    assert drat2lrat.check_cubes(small, tmp_path).certified == "coq"
    assert not drat2lrat.check_cubes(small[:3], tmp_path)


def test_a_model_is_certified(small: list[list[int]]) -> None:
    finds = script("echo s SATISFIABLE; echo v 1 2 0")
    assert drat2lrat.solve_cubes(small[:3], [[1]], finds).model == [1, 2]
    assert drat2lrat.solve_cubes(small, [[1]], finds).cause == "wrong-model"


def test_a_hard_cube_is_split_or_stays_open(small: list[list[int]]) -> None:
    solution = drat2lrat.solve_cubes(small, [[1]], script("sleep 1000"), cube_time=0.05)
    assert (solution.satisfiable, solution.cause) == (None, "open-cubes")
    assert [(cube.literals, cube.index) for cube in solution.open_cubes] == [([1], 1)]

    gives_up = script(
        f'grep -q "p cnf 2 5" "$1" && tail -1 "$1" | grep -qx "1 0" || {{ {REFUTE}; }}'
    )
    for cuber in ["sh -c 'echo a 2 0 > {cubes}'", script('echo a 2 0 > "$2"')]:
        solution = drat2lrat.solve_cubes(small, [[1]], gives_up, cuber=cuber)
        assert (solution.satisfiable, solution.cubes.split) == (False, 1)


def test_a_transformation_and_given_proofs_need_no_solver(
    small: list[list[int]], tmp_path: Path
) -> None:
    for index in (1, 2):
        (tmp_path / f"{index}.drat").write_text("0\n")
    given = {"proofs": tmp_path / "{index}.drat", "transformation": ["2 0"], "target": small}
    assert drat2lrat.solve_cubes([*small, [3]], [[1], [-1]], **given).satisfiable is False
    assert drat2lrat.solve_cubes(small[:3], [[1], [-1]], **given).cause == "wrong-proof"


def test_bad_arguments_are_exceptions(small: list[list[int]]) -> None:
    for keywords in [{"keep": True}, {"target": small}, {"cube_time": -1}, {"cuber": "'"}]:
        with pytest.raises(ValueError):
            drat2lrat.solve_cubes(small, [[1]], "false", **keywords)
    with pytest.raises(ValueError, match="line 2"):
        drat2lrat.solve_cubes(small, [[1], [0, 1]], "false")
    for cubes in (["1 2"], [b"12"], 5):
        with pytest.raises(TypeError):
            drat2lrat.solve_cubes(small, cubes, "false")
