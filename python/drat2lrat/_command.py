"""Finds the `drat2lrat` command that was installed with this package."""

from __future__ import annotations

import functools
import os
from pathlib import Path

from . import _native


@functools.cache
def use_for_proved_checker() -> None:
    """Gives the proved checker a process of its own, by naming the command to the library.

    Without the command, the library runs that checker on a thread.
    """
    command = installed_command()
    if command is not None:
        _native.run_proved_checker_in(str(command))


def installed_command() -> Path | None:
    """The command that the installer lists for this copy of the package. PATH plays no part."""
    # This import takes longer than that of the whole package.
    from importlib import metadata

    site = Path(__file__).resolve().parent.parent
    for distribution in metadata.distributions(name="drat2lrat", path=[str(site)]):
        listed = [site / file for file in distribution.files or () if file.name == "drat2lrat"]
        # `pip install --target` moves the command into that folder, but lists its earlier place.
        for path in (site / "bin" / "drat2lrat", *listed):
            if path.is_file() and os.access(path, os.X_OK):
                return path.resolve()
    return None
