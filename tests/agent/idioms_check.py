"""Holds the scenario from a recording of Idioms.java against what that code does."""

import json
import sys
from pathlib import Path

from outline import outline

STEPS = {
    "async": "submit async calls(call remote) get part submit common get part2",
    "block": "use Idioms.prices(call remote)",
    "chain": "submit Idioms.shards(call remote) get part submit Idioms.stages get part2",
    "collections":
        "use Idioms.clients(use Idioms.parsers(use Idioms.Work(use Idioms.rates(call remote))))",
    "dbcp": "use db",
    "fan-out": "invokeAll Idioms.shards(4(call remote))",
    "fork": "submit parallelStreams(call remote) get part",
    "future": "execute Idioms.mailer submit Idioms.shards(call remote) get part",
    "handed": "submit Idioms.shards(use Idioms.inFlight(call remote)) get part",
    "hikari": "use orders(call remote)",
    "lock": "use Idioms.stock(call remote)",
    "method": "use Idioms",
    "own-lock": "call remote",
    "read": "use Idioms.catalog call remote",
    "semaphore": "use Idioms.bulkhead(call remote)",
    "thrown": "use Idioms.prices call remote",
    "write": "use Idioms.catalog(call remote)",
}
POOLS = {
    "Idioms.shards": {"kind": "fixed", "corePoolSize": 3},
    "Idioms.stages": {"kind": "forkJoin", "parallelism": 2},
    "Idioms.mailer": {"corePoolSize": 2, "maximumPoolSize": 4, "keepAliveTime": "30s",
                      "queue": {"type": "array", "capacity": 25}, "rejection": "callerRuns"},
    "timer": {"kind": "scheduled", "corePoolSize": 1},
}
RESOURCES = {
    "orders": {"permits": 7, "timeout": "30s"},
    "db": {"permits": 3},
    "Idioms.bulkhead": {"permits": 5, "timeout": "2s"},
    "Idioms.clients": {"permits": 2},
    "Idioms.inFlight": {"permits": 6},
    "Idioms.parsers": {"permits": 3, "timeout": "3s"},
    "Idioms.rates": {"lock": True},
    "Idioms.prices": {"lock": True},
}


def main(path: str, serving: str) -> int:
    scenario = json.loads(Path(path).read_text())
    (remote,) = scenario["dependencies"]
    # With few CPUs, Java 17 gives each asynchronous stage a new thread.
    names = {remote: "remote", "Thread": "common", "commonPool": "common"}
    sources = {source["name"]: source for source in scenario["sources"]}
    (job,) = scenario["timeline"]
    pairs = [(outline(sources[f"GET /{route}/{{id}}"], names), steps)
             for route, steps in STEPS.items()]
    pairs += [(scenario["pools"].get(name), pool) for name, pool in POOLS.items()]
    pairs += [(scenario["resources"].get(name), limit) for name, limit in RESOURCES.items()]
    pairs += [(next(iter(scenario["pools"])), serving),
              (remote.split(":")[0], "127.0.0.1"),
              (f"{job['do']} {job['period']} {outline(job, names)}",
               "scheduleAtFixedRate 200ms use Idioms.stock(call remote)")]
    wrong = [f"{found}, and not {wanted}" for found, wanted in pairs if found != wanted]
    print(*wrong, sep="\n")
    return int(bool(wrong))


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
