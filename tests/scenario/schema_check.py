"""Usage: schema_check.py PROGRAM ROOT. Prints each disagreement of the schema and the reader."""

import copy
import json
import pathlib
import subprocess
import sys

import jsonschema

PROGRAM, ROOT = str(pathlib.Path(sys.argv[1]).resolve()), pathlib.Path(sys.argv[2])
SAMPLES = ROOT / "tests/scenario/samples"


def poolscope(*arguments, text=None):
    return subprocess.run([PROGRAM, *arguments], input=text, cwd=SAMPLES, capture_output=True,
                          encoding="utf-8")


def reader_accepts(scenario):
    status = poolscope("run", "-", "--format", "json", text=json.dumps(scenario)).returncode
    assert status in (0, 1, 2), status
    return status != 2


def paths_in(value, path=()):
    yield path
    if isinstance(value, (dict, list)):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from paths_in(value[key], path + (key,))


def at(value, path):
    return at(value[path[0]], path[1:]) if path else value


def damaged(sample):
    """Each change gives its name, its scenario, and whether the schema must notice a fault."""
    for path in paths_in(sample):
        if isinstance(at(sample, path), dict):
            scenario = copy.deepcopy(sample)
            at(scenario, path)["surprise"] = [[]]
            yield f"an unknown key in {path}", scenario, True
        if path:
            scenario = copy.deepcopy(sample)
            at(scenario, path[:-1])[path[-1]] = [[]]
            yield f"a wrong type at {path}", scenario, True
            # Only the reader can tell whether another part of the file needs this one.
            scenario = copy.deepcopy(sample)
            del at(scenario, path[:-1])[path[-1]]
            yield f"no {path}", scenario, False


def good_scenarios():
    shipped = sorted((ROOT / "scenarios").rglob("*.json"))
    assert shipped
    for path in shipped + sorted(SAMPLES.glob("*.json")):
        yield path, json.loads(path.read_text(encoding="utf-8"))
    for command in (["init"], ["init", "--pool", "task"], ["init", "--pool", "tomcat"]):
        yield command, json.loads(poolscope(*command).stdout)


def disagreements():
    schema = json.loads(poolscope("schema").stdout)
    jsonschema.Draft7Validator.check_schema(schema)
    validator = jsonschema.Draft7Validator(schema)
    for name, scenario in good_scenarios():
        for error in validator.iter_errors(scenario):
            yield f"{name}: {list(error.absolute_path)}: {error.message}"
    for path in sorted(SAMPLES.glob("*.json")):
        sample = json.loads(path.read_text(encoding="utf-8"))
        assert reader_accepts(sample)
        for change, scenario, is_fault in damaged(sample):
            valid = validator.is_valid(scenario)
            if valid and is_fault:
                yield f"the schema accepts {change}"
            if not valid and reader_accepts(scenario):
                yield f"only the reader accepts {change}"


sys.exit("\n".join(disagreements()) or 0)
