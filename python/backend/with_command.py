"""maturin's build backend, with one more step: the `drat2lrat` program goes into the wheel.

maturin builds either an extension module or programs, and this wheel has both.
"""

from __future__ import annotations

import json
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path

import maturin
from maturin import build_sdist, prepare_metadata_for_build_wheel

__all__ = ["build_editable", "build_sdist", "build_wheel", "prepare_metadata_for_build_wheel"]


def _build_command() -> Path:
    manifest = maturin.get_config().get("manifest-path", "Cargo.toml")
    options = "--release --package drat2lrat --bin drat2lrat"
    options += " --message-format json-render-diagnostics"
    command = ["cargo", "build", "--manifest-path", manifest, *options.split()]
    messages = map(json.loads, subprocess.check_output(command).splitlines())
    return Path(next(message["executable"] for message in messages if message.get("executable")))


def _add_script(wheel: Path, program: Path) -> None:
    tool = [sys.executable, "-m", "wheel"]
    with tempfile.TemporaryDirectory() as scratch:
        subprocess.check_call([*tool, "unpack", "--dest", scratch, str(wheel)])
        (content,) = Path(scratch).iterdir()
        scripts = content / f"{content.name}.data" / "scripts"
        scripts.mkdir(parents=True)
        shutil.copy(program, scripts)
        subprocess.check_call([*tool, "pack", "--dest-dir", str(wheel.parent), str(content)])


def _with_command(build: Callable[..., str]) -> Callable[..., str]:
    def hook(
        wheel_directory: str,
        config_settings: Mapping[str, object] | None = None,
        metadata_directory: str | None = None,
    ) -> str:
        name = build(wheel_directory, config_settings, metadata_directory)
        _add_script(Path(wheel_directory, name), _build_command())
        return name

    return hook


build_wheel = _with_command(maturin.build_wheel)
build_editable = _with_command(maturin.build_editable)
