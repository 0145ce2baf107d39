"""Runs contestants on one pair, and checks what they say and write.

Every command runs under GNU time. Linux counts into a child's peak memory what its parent held when
it forked, so a direct child of Python could never show less than Python itself.
"""

import json
import os
import re
import resource
import shlex
import shutil
import signal
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, nullcontext
from dataclasses import dataclass
from pathlib import Path

from .contestants import CONTESTANTS, Contestant
from .pairs import CERTIFICATES, Pair
from .results import Sample
from .solving import SolverWatch

TIME = "time"
LRAT_CHECKER = "drat2lrat-check"


@dataclass(frozen=True)
class Usage:
    exit_code: int
    output: str
    seconds: float
    cpu_seconds: float
    peak_mb: float
    """Of the largest process, if there are several."""
    wait_seconds: float | None
    """From the end of the solver, if one was followed."""
    own_mb: float


def time_of_children() -> float:
    """The processor time of those that have ended. GNU time would round it to hundredths."""
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


@contextmanager
def _crowd() -> Iterator[None]:
    """Keeps all cores but one busy."""
    # A spinner also stops by itself when this process is gone.
    spin = f"import os\nwhile os.getppid() == {os.getpid()}: sum(range(100_000))"
    with ExitStack() as stack:
        for _ in range(len(os.sched_getaffinity(0)) - 1):
            spinner = stack.enter_context(subprocess.Popen([sys.executable, "-c", spin]))
            stack.callback(spinner.kill)
        yield


@dataclass
class Bench:
    pair: Pair
    folder: Path
    search_path: str
    time_limit: float
    memory_limit: str | None
    """Unless one is given, a third of what the release takes."""

    def measure(self, contestant: Contestant) -> Sample:
        sample = Sample(self.pair.name, contestant.name, self.pair.group, self.pair.format)
        self._certificate_of(contestant).unlink(missing_ok=True)
        spare = self.folder / "spare"
        spare.mkdir()
        try:
            with _crowd() if contestant.crowded else nullcontext():
                sample.problem = self._fill(sample, contestant, spare / "output")
        except subprocess.TimeoutExpired:
            sample.problem = "timeout"
        shutil.rmtree(spare)
        if sample.problem:
            self._certificate_of(contestant).unlink(missing_ok=True)
        elif contestant.name == "release" and not self.memory_limit:
            self.memory_limit = str(round(sample.peak_mb * 1e6 / 3))
        return sample

    def _fill(self, sample: Sample, contestant: Contestant, spare: Path) -> str | None:
        """Returns what went wrong, if anything did."""
        out = self._certificate_of(contestant)
        words = {
            "{cnf}": [str(self.pair.cnf)],
            "{proof}": [str(self.pair.proof)],
            "{out}": [str(out)],
            "{spare}": [str(spare)],
            "{-b}": ["-b"] if self.pair.is_binary() else [],
        }
        if contestant.reads:
            certificate = self._certificate_of(CONTESTANTS[contestant.reads])
            if not certificate.exists():
                return "no input"
            words["{certificate}"] = [str(certificate)]
        if contestant.is_limited:
            if not self.memory_limit:
                return "no input"
            words["{limit}"] = [self.memory_limit]

        runs: list[Usage] = []
        for command in contestant.commands:
            arguments = [part for word in command.split() for part in words.get(word, [word])]
            if "|" in arguments:
                words_of_shell = (word if word == "|" else shlex.quote(word) for word in arguments)
                arguments = ["sh", "-c", " ".join(words_of_shell)]
            runs.append(self._run(arguments, contestant.environment, contestant.solver))
            if runs[-1].exit_code != contestant.exit_code:
                break
        lines = [line.strip() for line in runs[-1].output.splitlines()]
        says_yes = any(re.fullmatch(contestant.success, line) for line in lines)
        if runs[-1].exit_code != contestant.exit_code or not says_yes:
            sample.last_words = lines[-3:]
            return "refuses"

        sample.seconds = sum(run.seconds for run in runs)
        sample.cpu_seconds = sum(run.cpu_seconds for run in runs)
        sample.longest_seconds = max(run.seconds for run in runs[1:-1] or runs)
        sample.peak_mb = max(run.peak_mb for run in runs)
        if (wait := runs[-1].wait_seconds) is not None:
            sample.wait_seconds, sample.wait_percent = wait, 100 * wait / (sample.seconds - wait)
            sample.own_mb = runs[-1].own_mb
        if counts := re.findall(contestant.core, runs[-1].output):
            sample.core_lemmas = sum(map(int, counts))
        if "--json" in contestant.commands[-1] and (work := json.loads(lines[-1]).get("work")):
            sample.work, sample.critical_path = work["total"] / 1e6, work["critical_path"] / 1e6
        if contestant.is_checked:
            check = self._run([LRAT_CHECKER, str(self.pair.cnf), str(out)], {})
            if check.exit_code != 0:
                sample.last_words = check.output.splitlines()
                return "bad LRAT"
            sample.lrat_mb = out.stat().st_size / 1e6
        return None

    def _certificate_of(self, contestant: Contestant) -> Path:
        """Its suffix tells the checkers its format."""
        suffix = contestant.certificate or CERTIFICATES.get(self.pair.format, "lrat")
        return self.folder / f"{contestant.name}.{suffix}"

    def _run(
        self, arguments: list[str], environment: dict[str, str], solver: str | None = None
    ) -> Usage:
        report = self.folder / "usage"
        inherited = {key: value for key, value in os.environ.items() if key != "DRAT2LRAT_LANES"}
        watch = SolverWatch(solver)
        start, cpu_start = time.perf_counter(), time_of_children()
        with subprocess.Popen(
            [TIME, "--format=%M", f"--output={report}", *arguments],
            env={**inherited, "PATH": self.search_path, "LC_ALL": "C", **environment},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            start_new_session=True,
        ) as process:
            try:
                with watch.following(process.pid):
                    output, _ = process.communicate(timeout=self.time_limit)
                    end = time.perf_counter()
            finally:
                if process.returncode is None:
                    os.killpg(process.pid, signal.SIGKILL)
        seconds, cpu_seconds = end - start, time_of_children() - cpu_start
        kibibytes = int(report.read_text().split()[-1])
        text = output.decode(errors="replace")
        wait = watch.solver_end and max(0, end - watch.solver_end)
        peak_mb, own_mb = kibibytes * 1024 / 1e6, sum(watch.peaks.values())
        return Usage(process.returncode, text, seconds, cpu_seconds, peak_mb, wait, own_mb)
