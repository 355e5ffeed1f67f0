"""What the benchmark runs, and the targets that it holds the figures to."""

import json
import operator
import random
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from measure import Command, Series, in_turn, sample_time

HERE = Path(__file__).parent
MEGABYTE = 1e6
RELATIONS = {">=": operator.ge, "<=": operator.le, "<": operator.lt}


@dataclass(frozen=True)
class Figure:
    label: str
    value: float
    target: str = ""  # Such as ">= 0.5".

    @property
    def missed(self) -> bool:
        if not self.target:
            return False
        relation, bound = self.target.split()
        return not RELATIONS[relation](self.value, float(bound))


Figures = Iterator[Figure]


@dataclass(frozen=True)
class Bench:
    build: Path
    rounds: int
    scale: float

    def tasks(self, full: int) -> int:
        return max(1, round(full * self.scale))

    def program(self, *arguments: str) -> Command:
        return [str(self.build / "poolscope"), *arguments]

    def baseline(self, name: str, *arguments: str) -> Command:
        return [str(self.build / "tools" / "bench" / name), *arguments]

    def play(self, case: str, tasks: int, *options: str, command: str = "run") -> Command:
        file = str(HERE / "cases" / f"{case}.json")
        count = f"sources.load.count={tasks}"
        return self.program(command, file, "--set", count, "--format", "json", *options)

    def measure(self, *commands: Command) -> list[Series]:
        return in_turn(commands, self.rounds)


def metric(series: Series, group: str, name: str) -> float:
    return float(json.loads(series.output)["metrics"][group][name])


def memory(label: str, series: Series, target: str = "") -> Figure:
    return Figure(f"peak memory{label} (MB)", series.peak_bytes / MEGABYTE, target)


def mm16(bench: Bench) -> Figures:
    tasks, simpy_tasks = bench.tasks(10_000_000), bench.tasks(300_000)
    ours, bare, simpy = bench.measure(
        bench.play("mm16", tasks),
        bench.baseline("bench-bare-loop", str(tasks)),
        [sys.executable, str(HERE / "simpy_model.py"), str(simpy_tasks)],
    )
    yield Figure("speed / the bare loop's", bare.cpu_over(ours), ">= 0.5")
    yield Figure("speed / SimPy's", simpy.cpu_over(ours) * tasks / simpy_tasks)
    yield Figure("million tasks a CPU second", tasks / ours.cpu_seconds / 1e6)
    yield memory("", ours, "< 30")
    yield memory(", bare loop", bare)
    yield memory(", SimPy", simpy)
    yield Figure("mean wait (ms); Erlang C gives 3.696", metric(ours, "wait", "mean"))
    yield Figure("mean wait, bare loop (ms)", float(bare.output))
    yield Figure("mean wait, SimPy (ms)", float(simpy.output))


def beside_mm16(bench: Bench, case: str, full_tasks: int) -> list[Series]:
    tasks = bench.tasks(full_tasks)
    return bench.measure(bench.play(case, tasks), bench.play("mm16", tasks))


def elastic(bench: Bench) -> Figures:
    ours, plain = beside_mm16(bench, "elastic", 5_000_000)
    yield Figure("speed / that of mm16", plain.cpu_over(ours), ">= 0.6")
    yield Figure("threads created", metric(ours, "threads", "created"))
    yield memory("", ours)


def overloaded(bench: Bench) -> Figures:
    ours, plain = beside_mm16(bench, "overloaded", 5_000_000)
    yield Figure("speed / that of mm16", plain.cpu_over(ours), ">= 0.6")
    yield Figure("share of tasks rejected", metric(ours, "tasks", "lossRate"))
    yield memory("", ours)


def tenfold(bench: Bench) -> Figures:
    tasks = bench.tasks(2_000_000)
    short, long = bench.measure(bench.play("mm16", tasks), bench.play("mm16", 10 * tasks))
    yield Figure("time for ten times the tasks / time", long.cpu_over(short), "<= 11")
    yield Figure("memory for ten times the tasks / memory", growth(long, short), "<= 1.1")
    yield memory("", long, "< 30")


def growth(long: Series, short: Series) -> float:
    return long.peak_bytes / short.peak_bytes


def trace(bench: Bench) -> Figures:
    tasks = bench.tasks(200_000)
    short, long, untraced = bench.measure(
        bench.play("mm16", tasks, "--trace", "/dev/null"),
        bench.play("mm16", 10 * tasks, "--trace", "/dev/null"),
        bench.play("mm16", 10 * tasks),
    )
    yield Figure("time / untraced time", long.cpu_over(untraced), "<= 12")
    yield Figure("memory for ten times the tasks / memory", growth(long, short), "<= 1.1")
    yield memory("", long, "< 30")


def workers(bench: Bench) -> Figures:
    for case, time_target in ("workers-10k", "<= 6"), ("workers-100k", "<= 10"):
        ours, plain = beside_mm16(bench, case, 2_000_000)
        label = f"{metric(ours, 'threads', 'peak'):,.0f} workers"
        yield Figure(f"cost of a task / that of mm16, {label}", ours.cpu_over(plain), time_target)
        yield memory(f", {label}", ours, "< 500")


def backlog(bench: Bench) -> Figures:
    full, empty = bench.measure(bench.play("backlog", bench.tasks(1_000_000)),
                                bench.play("backlog", 1))
    queued = metric(full, "queue", "peak")
    yield Figure("tasks queued", queued)
    yield Figure("bytes for each", (full.peak_bytes - empty.peak_bytes) / max(1, queued), "< 200")


def withdrawal(pool: dict[str, object], hand_over: str, withdraw: str, tasks: int) -> str:
    """A scenario that queues tasks behind a long one, and takes them back in a scattered order."""
    stride = 7_919  # A prime, so that the order visits every task.
    assert tasks % stride != 0
    timeline = [
        {"id": "blocker", "duration": "1h"},
        {"do": hand_over, "id": "job", "count": tasks, "duration": 1},
        *({"at": 1, "do": withdraw, "task": f"job#{n * stride % tasks + 1}"} for n in range(tasks)),
        {"at": 2, "do": "purge"},
    ]
    return json.dumps({"pool": {"corePoolSize": 1, **pool}, "timeline": timeline})


def withdraw(bench: Bench) -> Figures:
    """Ten times the tasks take about 10 times as long if linear, and 100 times if quadratic."""
    tasks = bench.tasks(20_000)
    array = {"type": "array", "capacity": 10 * tasks}
    ways: list[tuple[str, dict[str, object], str, str]] = [
        ("remove, linked", {}, "execute", "remove"),
        ("remove, array", {"queue": array}, "execute", "remove"),
        ("remove, priority", {"queue": {"type": "priority"}}, "execute", "remove"),
        ("cancel and purge", {}, "submit", "cancel"),
        ("cancel, scheduled", {"kind": "scheduled", "removeOnCancel": True}, "schedule", "cancel"),
    ]
    for label, pool, hand_over, verb in ways:
        with tempfile.TemporaryDirectory() as folder:
            commands = []
            for count in tasks, 10 * tasks:
                file = Path(folder, f"{count}.json")
                file.write_text(withdrawal(pool, hand_over, verb, count))
                commands.append(bench.program("run", str(file), "--format", "json"))
            few, many = bench.measure(*commands)
        gone = metric(many, "tasks", "removed") + metric(many, "tasks", "cancelled")
        assert gone == 10 * tasks, f"{label}: only {gone} tasks were taken back"
        yield Figure(f"time for ten times the tasks / time, {label}", many.cpu_over(few), "<= 25")


def sweep(bench: Bench) -> Figures:
    grid = ("--vary", "pool.corePoolSize=16..31", "--runs", "2", "--jobs")
    tasks = bench.tasks(500_000)
    one, two = bench.measure(*(bench.play("mm16", tasks, *grid, jobs, command="sweep")
                               for jobs in ("1", "2")))
    yield Figure("wall-clock speed on two cores / on one", one.wall_over(two), ">= 1.8")
    yield memory("", two)


def lesson(bench: Bench) -> Figures:
    commands = [bench.program("run", "lesson:1"), bench.baseline("bench-empty")]
    ours, empty = in_turn(commands, 40 * bench.rounds, sample_time)
    yield Figure("time / that of an empty C++ program", ours.cpu_over(empty), "<= 5")
    yield Figure("CPU time (ms)", ours.cpu_seconds * 1000)


def service(bench: Bench) -> Figures:
    requests, tasks = bench.tasks(1_000_000), bench.tasks(10_000_000)
    ours, short, bare = bench.measure(
        bench.play("service", requests),
        bench.play("service", max(1, requests // 10)),
        bench.baseline("bench-bare-loop", str(tasks)),
    )
    cost = ours.cpu_over(bare) * tasks / requests
    yield Figure("cost of a request / a task of the bare loop", cost, "<= 7")
    yield Figure("million requests a CPU second", requests / ours.cpu_seconds / 1e6)
    yield Figure("memory for ten times the requests / memory", growth(ours, short), "<= 1.1")
    yield memory("", ours, "< 30")


def capacity(bench: Bench) -> Figures:
    """The same queue, at a dependency and at the CPUs. A request with no step is taken off both."""
    requests = bench.tasks(1_000_000)
    calls, computes, empty = bench.measure(
        bench.play("calls", requests),
        bench.play("computes", requests),
        bench.play("computes", requests, "--set", "sources.load.steps=[]"),
    )
    cost = (calls.cpu_over(empty) - 1) / (computes.cpu_over(empty) - 1)
    yield Figure("cost of a call with a capacity / a compute step", cost, "<= 2")
    yield memory("", calls, "< 30")


def diagnose(bench: Bench) -> Figures:
    """Two minutes at 500 requests a second, which keep 7.5 permits busy."""
    requests = bench.tasks(60_000)
    for label, permits in ("sick", 6), ("healthy", 20):
        options = ("--set", "sources.load.rate=500", "--set", f"resources.db={permits}")
        study, single = bench.measure(bench.play("service", requests, *options, command="diagnose"),
                                      bench.play("service", requests, *options))
        yield Figure(f"time / that of a single run, {label}", study.cpu_over(single), "<= 150")
        yield Figure(f"wall-clock time (s), {label}", study.wall_seconds)


JMETER_HEADER = (
    "timeStamp,elapsed,label,responseCode,responseMessage,threadName,dataType,success,"
    "failureMessage,bytes,sentBytes,grpThreads,allThreads,URL,Latency,IdleTime,Connect\n"
)


def replay_of_log(bench: Bench, folder: str, rows: int) -> Command:
    """JMeter's results of 1,000 requests a second, in the order in which they ended."""
    draws, end = random.Random(1), 1.7e12
    with Path(folder, f"{rows}.jtl").open("w") as file:
        file.write(JMETER_HEADER)
        for row in range(rows):
            end += draws.expovariate(1)
            took = int(draws.expovariate(1 / 12))
            file.write(f"{int(end) - took},{took},GET /orders,200,OK,Users 1-{row % 50},text,true,,"
                       f"1532,128,50,50,http://localhost/orders,{took},0,1\n")
    scenario = Path(folder, f"{rows}.json")
    source = {"file": f"{rows}.jtl"}
    scenario.write_text(json.dumps({"pool": {"corePoolSize": 16}, "sources": [source]}))
    return bench.program("run", str(scenario), "--format", "json")


def log(bench: Bench) -> Figures:
    """Reading and replaying a log, for each row."""
    rows = bench.tasks(1_000_000)
    with tempfile.TemporaryDirectory() as folder:
        long, short, plain = bench.measure(replay_of_log(bench, folder, rows),
                                           replay_of_log(bench, folder, rows // 10),
                                           bench.play("mm16", rows))
    assert metric(long, "tasks", "completed") == rows
    yield Figure("cost of a row / that of a task of mm16", long.cpu_over(plain), "<= 4.5")
    yield Figure("CPU time (s)", long.cpu_seconds)
    each = (long.peak_bytes - short.peak_bytes) / (rows - rows // 10)
    yield Figure("bytes for each row", each, "<= 24")
    yield memory("", long)


def playground(bench: Bench) -> Figures:
    """By the wall clock in Chromium, from the move of a control to the drawn result."""
    tools = HERE.parent
    subprocess.run([tools / "install-packages", "browser"], check=True)
    subprocess.run([tools / "install-node-modules", "viewer"], check=True)
    subprocess.run([tools / "playground" / "build"], check=True)
    script = ["node", str(tools / "playground" / "measure.js"), str(bench.rounds)]
    times = json.loads(sample_time(script).output)
    yield Figure("a lesson runs again (ms)", times["lesson"], "<= 100")
    yield Figure("a service of 20,000 requests runs again (ms)", times["service"], "<= 1000")


IN_ORDER = [mm16, elastic, overloaded, tenfold, trace, workers, backlog, withdraw, sweep, lesson,
            service, capacity, diagnose, log, playground]
CASES = {case.__name__: case for case in IN_ORDER}
