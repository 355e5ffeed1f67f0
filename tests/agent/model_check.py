"""Recordings are written here from queues whose true work is known. Times are in microseconds."""

import gzip
import json
import os
import random
import re
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any

from outline import Json, outline

POOL, DB, LOCK, BANK, PARTS = 1, 2, 3, 4, 5
SECONDS = 30
OPENING = [
    {"poolscope": "recording", "version": 1, "java": 17, "cpus": 2},
    {"pool": POOL, "name": "http-exec", "kind": "tomcat", "core": 10, "max": 50},
    {"resource": DB, "name": "db", "kind": "connections", "class": "HikariDataSource",
     "permits": 4},
    {"resource": LOCK, "name": "Shop.rates", "kind": "lock", "site": "Shop.rates"},
    {"peer": BANK, "name": "bank:443", "peak": 9},
    {"pool": PARTS, "name": "parts", "kind": "executor", "core": 8, "max": 8},
]
CLOSING = [{"clock": SECONDS * 10**6, "missed": 0}, {"end": "duration", "unreadClasses": 0}]


def text_of(lines: list[Json]) -> str:
    return "".join(json.dumps(line, separators=(",", ":")) + "\n" for line in lines)


def request(at: int, end: int, steps: list[Any], *children: Any, route: str = "GET /a") -> Json:
    return {"route": route, "at": at, "tasks": [[POOL, 0, 0, 0, end, 0, steps], *children]}


def call(at: int, took: int, share: int | None = None) -> list[Any]:
    return ["call", at, 0, took, BANK, share or took]


def arrivals(rate: float) -> list[int]:
    dice = random.Random(1)
    return sorted(int(dice.random() * (SECONDS - 1) * 10**6) for _ in range(int(rate * SECONDS)))


def holding(rate: float, resource: int = LOCK) -> list[Json]:
    """Requests queue for one permit, and hold it over a call of 10 ms."""
    requests, free = [], 0
    for at in arrivals(rate):
        wait = max(0, free - at)
        free = at + wait + 10_000
        # The wait for a monitor shows only as a gap before it is held.
        hold = ["hold", wait, 0, 0, resource] if resource == LOCK else ["hold", 0, 0, wait, DB]
        requests.append(request(at, wait + 10_000, [
            hold, call(wait, 10_000), ["release", wait + 10_000, 0, 0, resource]]))
    return requests


def sharing(rate: float, capacity: int) -> list[Json]:
    """Calls of 10 to 30 ms, 20 on average, share a peer that serves so many at full speed."""
    dice, now, requests = random.Random(2), 0.0, []
    due, running = arrivals(rate), []
    while due or running:
        speed = min(1, capacity / max(1, len(running)))
        finish = min((now + each["left"] / speed for each in running), default=float("inf"))
        then = min(due[0], finish) if due else finish
        for each in running:
            each["left"] -= (then - now) * speed
            each["share"] += (then - now) / len(running)
        now = then
        for each in [each for each in running if each["left"] < 0.01]:
            running.remove(each)
            took = round(now - each["at"])
            requests.append(request(int(each["at"]), took, [call(0, took, round(each["share"]))]))
        if due and due[0] == now:
            running.append({"at": due.pop(0), "left": dice.uniform(10_000, 30_000), "share": 0})
    return requests


def millis(time: Any) -> float:
    """The mean of a scenario's time."""
    if isinstance(time, str):
        number, unit = re.findall(r"[\d.]+|[a-z]+", time)
        return float(number) * {"us": 0.001, "ms": 1, "s": 1000}[unit]
    if time["dist"] == "choice":
        return sum(millis(value) * weight for value, weight
                   in zip(time["values"], time["weights"])) / sum(time["weights"])
    if time["dist"] == "uniform":
        return (millis(time["min"]) + millis(time["max"])) / 2
    return millis(time["mean"])


class Init(unittest.TestCase):
    def init(self, content: str | bytes, *flags: str) -> subprocess.CompletedProcess[str]:
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "a.recording").write_bytes(
                content.encode() if isinstance(content, str) else content)
            Path(folder, "a.yml").write_text("server.tomcat.threads.max: 7\n")
            return subprocess.run(
                [os.environ["POOLSCOPE"], "init", "--recording", "a.recording", *flags],
                cwd=folder, capture_output=True, text=True, check=False)

    def scenario(self, requests: list[Json], *flags: str) -> Any:
        done = self.init(text_of(OPENING + requests + CLOSING), *flags)
        self.assertEqual(done.returncode, 0, done.stderr)
        return json.loads(done.stdout)

    def refusal(self, content: str | bytes, *flags: str) -> str:
        done = self.init(content, *flags)
        self.assertEqual((done.returncode, done.stdout), (2, ""))
        return done.stderr

    def test_a_busy_recording_gives_the_steps_of_a_quiet_one(self) -> None:
        for resource, name in ((LOCK, "Shop.rates"), (DB, "db")):
            for rate in (5, 90):
                scenario = self.scenario(holding(rate, resource))
                (source,) = scenario["sources"]
                self.assertEqual(source["rate"], rate)
                self.assertEqual(source["steps"], [{"do": "use", "resource": name, "steps": [
                    {"do": "call", "dependency": "bank:443"}]}])
                self.assertEqual(scenario["dependencies"], {"bank:443": {"latency": "10ms"}})

    def test_the_fit_shows_the_recorded_latency_beside_the_simulated(self) -> None:
        self.assertRegex(self.init(text_of(OPENING + holding(5) + CLOSING)).stderr,
                         r"\nGET /a +5 +10 ms +10 ms ")

    def test_a_peer_that_slowed_gets_its_capacity(self) -> None:
        for rate, capacity in ((20, 1), (40, 1), (170, 4)):
            bank = self.scenario(sharing(rate, capacity))["dependencies"]["bank:443"]
            self.assertEqual(bank.get("capacity"), capacity)
            self.assertAlmostEqual(millis(bank["latency"]), 20, delta=1)

    def test_a_peer_that_did_not_slow_gets_an_assumption(self) -> None:
        scenario = self.scenario(sharing(170, 1000))
        self.assertNotIn("capacity", scenario["dependencies"]["bank:443"])
        self.assertIn("9 for bank:443", scenario["assumes"][0])

    def test_a_lock_for_each_connection_is_no_limit(self) -> None:
        requests = holding(20)
        for each in requests[::3]:
            steps = each["tasks"][0][6]
            steps[0][4] = steps[2][4] = 6
        scenario = self.scenario([{**OPENING[3], "resource": 6}] + requests)
        self.assertEqual(outline(scenario["sources"][0]), "call bank:443")
        self.assertIn("one of several locks", " ".join(scenario["assumes"]))

    def test_a_lock_that_is_held_briefly_is_no_limit(self) -> None:
        steps = [["hold", 0, 0, 0, LOCK], ["release", 20, 20, 0, LOCK], call(20, 5_000)]
        self.assertNotIn("resources", self.scenario([request(at, 5_020, steps)
                                                     for at in arrivals(20)]))

    def test_shapes_get_sources_and_loops_do_not(self) -> None:
        def queries(count: int) -> list[Any]:
            return [step for i in range(count) for step in (
                ["hold", 1000 * i, 0, 0, DB], call(1000 * i, 1000),
                ["release", 1000 * (i + 1), 0, 0, DB])]
        hit = [["sleep", 0, 0, 2_000, 0]]
        scenario = self.scenario([
            request(at, 2_000, hit) if i % 4 else request(at, 9_000, queries(1 + i // 4 % 9))
            for i, at in enumerate(arrivals(12))])
        self.assertEqual([(source["name"], source["rate"], outline(source))
                          for source in scenario["sources"]],
                         [("GET /a", 9, ""), ("GET /a (2)", 3, "use db(call bank:443)")])
        self.assertAlmostEqual(millis(scenario["dependencies"]["bank:443"]["latency"]), 5, 1)

    def test_the_queueing_of_children_is_not_work(self) -> None:
        steps = [["submit", 0, 0, 0, 2], ["submit", 0, 0, 0, 3], ["wait", 0, 0, 60_000, 0]]
        children = [[PARTS, 1, 0, start, start + 10_000, 0, [call(start, 10_000)]]
                    for start in (0, 50_000)]
        scenario = self.scenario([request(at, 60_000, steps, *children) for at in arrivals(10)])
        self.assertEqual(scenario["sources"][0]["steps"], [{
            "do": "invokeAll", "pool": "parts",
            "tasks": [{"count": 2, "steps": [{"do": "call", "dependency": "bank:443"}]}]}])

    def test_the_queueing_in_an_executor_of_its_own_is_work(self) -> None:
        steps = [["submit", 0, 0, 0, 2], ["wait", 0, 0, 40_000, 2]]
        child = [PARTS, 1, 0, 30_000, 40_000, 0, [call(30_000, 10_000)]]
        scenario = self.scenario([{"pool": PARTS, "name": "own", "kind": "threadPerTask"}]
                                 + [request(at, 40_000, steps, child) for at in arrivals(10)])
        self.assertEqual(scenario["sources"][0]["steps"][0]["steps"][0],
                         {"do": "sleep", "duration": "30ms"})

    def test_a_spell_of_stolen_cpu_time_is_not_work_but_scattered_heavy_requests_are(self) -> None:
        def computing(at: int, heavy: bool) -> Json:
            cpu = 4_000 if heavy else 1_000
            return {"route": "GET /a", "at": at, "tasks": [[POOL, 0, 0, 0, cpu, cpu, []]]}
        due = list(enumerate(arrivals(40)))
        stolen = self.scenario([computing(at, 6e6 < at < 18e6 and i % 2 == 0) for i, at in due])
        scattered = self.scenario([computing(at, i % 5 == 0) for i, at in due])
        for scenario, mean in ((stolen, 1), (scattered, 1.6)):
            (source,) = scenario["sources"]
            self.assertEqual(source["rate"], 40)
            self.assertAlmostEqual(millis(source["steps"][0]["duration"]), mean, delta=0.02)
        self.assertIn("In 40% of the recording", stolen["assumes"][0])
        self.assertNotIn("assumes", scattered)

    def test_a_permit_goes_with_the_task_that_releases_it(self) -> None:
        gate = {"resource": LOCK, "name": "gate", "kind": "semaphore", "site": "A.b", "permits": 3}
        steps = [["hold", 0, 0, 7_000, LOCK], ["submit", 7_000, 0, 0, 2]]
        child = [PARTS, 1, 7_000, 7_000, 17_000, 0, [call(7_000, 10_000)]]
        scenario = self.scenario([gate] + [request(at, 7_000, steps, child) for at in arrivals(10)])
        self.assertEqual(scenario["resources"], {"gate": {"permits": 3}})
        (execute,) = scenario["sources"][0]["steps"]
        self.assertEqual(outline(scenario["sources"][0]), "execute parts(use gate(call bank:443))")
        self.assertEqual(len(execute["steps"]), 1)
        self.assertIn("acquires gate does not release it", scenario["assumes"][0])

        signal = [["hold", 0, 0, 0, LOCK], call(0, 10_000)]
        scenario = self.scenario([gate] + [request(at, 10_000, signal) for at in arrivals(10)])
        self.assertNotIn("resources", scenario)
        self.assertIn("is left out", scenario["assumes"][0])

    def test_the_common_pool_does_not_hold_parallel_streams_back(self) -> None:
        """One worker could finish 100 of these 200 tasks a second, and their callers the rest."""
        steps = [["submit", 0, 0, 0, 2], ["wait", 0, 0, 10_000, 2]]
        child = [PARTS, 1, 0, 0, 10_000, 0, [call(0, 10_000)]]
        done = self.init(text_of(
            OPENING + [{"pool": PARTS, "name": "streams", "kind": "forks", "max": 1}]
            + [request(at, 10_000, steps, child) for at in arrivals(200)] + CLOSING))
        self.assertRegex(done.stderr, r"\nGET /a +200 +10 ms +10 ms +10 ms +10 ms\n")

    def test_an_asynchronous_request_lasts_until_its_last_task_ends(self) -> None:
        child = [PARTS, 1, 900, 900, 10_900, 0, [call(900, 10_000)]]
        requests = [request(at, 1_000, [["submit", 900, 0, 0, 2]], child) for at in arrivals(10)]
        requests = [{"route": "GET /a", "async": 1, **each} for each in requests]
        self.assertEqual(
            outline(self.scenario(requests)["sources"][0]),
            "submit http-exec get part submit parts(call bank:443) get part2")

    def test_a_wait_for_something_unknown_is_a_sleep_and_is_named(self) -> None:
        scenario = self.scenario([request(at, 8_000, [["wait", 0, 0, 8_000, 0]])
                                  for at in arrivals(10)])
        self.assertEqual(scenario["sources"][0]["duration"], "8ms")
        self.assertIn("could not follow some waits of GET /a", scenario["assumes"][0])

    def test_rare_routes_are_merged_and_weights_count(self) -> None:
        requests = [{"route": each["route"], "weight": 10, **each} for each in holding(5)]
        requests += [{**holding(5)[0], "route": f"GET /rare/{name}"} for name in "abc"]
        self.assertEqual([(source["name"], source["rate"])
                          for source in self.scenario(requests)["sources"]],
                         [("GET /a", 50), ("other", 0.1)])

    def test_sizes_follow_springs_file(self) -> None:
        scenario = self.scenario(holding(5, DB), "--spring", "a.yml")
        self.assertEqual(scenario["spring"]["file"], "a.yml")
        self.assertFalse({"pools", "resources"} & scenario.keys())

    def test_one_that_is_cut_short_gives_what_it_holds(self) -> None:
        whole = text_of(OPENING + holding(20) + CLOSING)
        for size in (len(whole) // 2, whole.index("\n", len(whole) // 2) + 1):
            done = self.init(whole[:size])
            self.assertIn("cut short", done.stderr)
            self.assertAlmostEqual(json.loads(done.stdout)["sources"][0]["rate"], 20, delta=3)

    def test_other_line_ends_and_gzip_change_nothing(self) -> None:
        whole = text_of(OPENING + holding(5) + CLOSING)
        for other in (whole.replace("\n", "\r\n"), "\ufeff" + whole, gzip.compress(whole.encode())):
            self.assertEqual(self.init(other).stdout, self.init(whole).stdout)

    def test_bad_files_are_refused_with_the_place_and_the_cure(self) -> None:
        whole = text_of(OPENING + holding(5) + CLOSING)
        huge = request(0, 1, [call(0, 1)] * 20_001)
        for content, message in (
                ("", "a.recording: this is no recording"),
                ('{"pool": {"corePoolSize": 1}}', "this is no recording"),
                ("Full thread dump\n   java.lang.Thread.State: RUNNABLE\n", "a thread dump"),
                (whole.replace('"version":1', '"version":2'), "use a newer poolscope"),
                (whole.replace('"call"', '"cull"', 1), r'a.recording:7:\d+: .*no step "cull"'),
                (whole.replace('"peer":4', '"peer":9'), r"a.recording:5:\d+: .* damaged"),
                (whole.replace('"at"', '"ab"', 1), 'expected the key "at"'),
                (whole + whole, "expected nothing after the last line"),
                (text_of(OPENING), "holds no task yet"),
                (text_of(OPENING + [huge] + CLOSING), "too many steps")):
            self.assertRegex(self.refusal(content), message)
        self.assertIn("goes only with --spring", self.refusal(whole, "--rate", "5"))


if __name__ == "__main__":
    unittest.main()
