"""Runs commands in turn, and gives what each run cost."""

import os
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

Command = Sequence[str]


@dataclass(frozen=True)
class Sample:
    cpu_seconds: float
    wall_seconds: float
    peak_bytes: int
    output: str


@dataclass(frozen=True)
class Series:
    """One command's samples, a round each."""

    samples: Sequence[Sample]

    @property
    def cpu_seconds(self) -> float:
        return statistics.median(sample.cpu_seconds for sample in self.samples)

    @property
    def wall_seconds(self) -> float:
        return statistics.median(sample.wall_seconds for sample in self.samples)

    @property
    def peak_bytes(self) -> int:
        return max(sample.peak_bytes for sample in self.samples)

    @property
    def output(self) -> str:
        return self.samples[0].output

    def cpu_over(self, other: "Series") -> float:
        return self._ratio(other, lambda sample: sample.cpu_seconds)

    def wall_over(self, other: "Series") -> float:
        return self._ratio(other, lambda sample: sample.wall_seconds)

    def _ratio(self, other: "Series", cost: Callable[[Sample], float]) -> float:
        """The median over the rounds, so that a slow spell of the machine hits both sides."""
        pairs = zip(self.samples, other.samples)
        return statistics.median(cost(ours) / cost(theirs) for ours, theirs in pairs)


def sample_time(command: Command) -> Sample:
    """Leaves out memory, and so adds nothing to the cost of the shortest run."""
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as child:
        assert child.stdout is not None
        output = child.stdout.read()
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode != 0:
        raise subprocess.CalledProcessError(child.returncode, " ".join(command))
    return Sample(usage.ru_utime + usage.ru_stime, time.perf_counter() - start, 0, output)


def sample_time_and_memory(command: Command) -> Sample:
    """A child's peak starts at its parent's size, so GNU time, which is small, is the parent."""
    with tempfile.NamedTemporaryFile("r") as report:
        timed = sample_time(["time", "--format=%M", f"--output={report.name}", *command])
        return replace(timed, peak_bytes=int(report.read()) * 1024)


def in_turn(
    commands: Sequence[Command],
    rounds: int,
    sample: Callable[[Command], Sample] = sample_time_and_memory,
) -> list[Series]:
    table = [[sample(command) for command in commands] for _ in range(rounds)]
    return [Series(column) for column in zip(*table)]
