"""What the wheel holds."""

from __future__ import annotations

import doctest
import resource
import subprocess
import sysconfig
from importlib import import_module, metadata
from pathlib import Path

import pytest

import drat2lrat
from drat2lrat._command import installed_command


def test_the_command_is_the_real_program() -> None:
    command = Path(sysconfig.get_path("scripts"), "drat2lrat")
    assert not command.read_bytes().startswith(b"#!")
    version = subprocess.check_output([command, "--version"], text=True).split()[1]
    assert version == drat2lrat.__version__ == metadata.version("drat2lrat")


def test_the_proved_checker_runs_in_a_process_of_the_installed_command(
    monkeypatch: pytest.MonkeyPatch,
) -> None:
    assert installed_command() == Path(sysconfig.get_path("scripts"), "drat2lrat").resolve()
    monkeypatch.setenv("PATH", "/nonexistent")
    before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_minflt
    assert drat2lrat.verify([[1], [-1]], ["0"], certified=True).certified == "coq"
    assert resource.getrusage(resource.RUSAGE_CHILDREN).ru_minflt > before


def test_it_is_typed_and_depends_on_nothing() -> None:
    assert Path(drat2lrat.__file__).with_name("py.typed").exists()
    assert all("extra ==" in needed for needed in metadata.requires("drat2lrat") or [])


@pytest.mark.parametrize(
    "module", ["drat2lrat", "drat2lrat._api", "drat2lrat._cubes", "drat2lrat._report"]
)
def test_the_examples_in_the_docstrings_run(module: str) -> None:
    failed, attempted = doctest.testmod(import_module(module))
    assert attempted and not failed
