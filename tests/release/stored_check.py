"""Runs commands.txt, and requires all that the release printed. More may be printed now."""

import csv
import json
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

HERE = Path(__file__).parent
PROSE = {"message", "hint"}


def lost(old: Any, new: Any, place: str) -> Iterator[str]:
    """What the new value lacks of the old. It may have more keys, and more findings."""
    if isinstance(old, dict) and isinstance(new, dict):
        for key, value in old.items():
            if key not in new:
                yield f"{place}.{key} is gone"
            elif key == "findings" and isinstance(value, list):
                for finding in value:
                    if all(any(lost(finding, other, "")) for other in new[key]):
                        yield f"{place}.findings lacks {finding}"
            elif key not in PROSE:
                yield from lost(value, new[key], f"{place}.{key}")
    elif isinstance(old, list) and isinstance(new, list):
        if len(old) != len(new):
            yield f"{place} had {len(old)} items and has {len(new)}"
        for index, (one, other) in enumerate(zip(old, new)):
            yield from lost(one, other, f"{place}[{index}]")
    elif old != new:
        yield f"{place} was {old!r} and is {new!r}"


def differences(name: str, old: str, new: str) -> Iterator[str]:
    if name.endswith(".csv"):
        return lost(*(list(csv.DictReader(text.splitlines())) for text in (old, new)), name)
    if name.endswith(".json"):
        return lost(json.loads(old), json.loads(new), name)
    before, after = ([json.loads(line) for line in text.splitlines()] for text in (old, new))
    kinds = {event.get("event") for event in before}
    return lost(before, [event for event in after if event.get("event") in kinds], name)


def faults_of(program: str, line: str) -> list[str]:
    name, status, *arguments = line.split()
    done = subprocess.run([program, *arguments], cwd=HERE / "inputs", capture_output=True,
                          text=True, check=False)
    if done.returncode != int(status):
        return [f"the status was {status} and is {done.returncode}", done.stderr]
    if name == "-":
        return []
    return list(differences(name, (HERE / "written" / name).read_text(), done.stdout))


def main(program: str) -> int:
    lines = [line for line in (HERE / "commands.txt").read_text().splitlines() if line[0] != "#"]
    failed = 0
    for line in lines:
        if faults := faults_of(program, line):
            failed += 1
            print(line, *faults[:10], sep="\n    ")
    print(f"{len(lines) - failed} passed, {failed} failed")
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main(str(Path(sys.argv[1]).resolve())))
