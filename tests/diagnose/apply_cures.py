"""Usage: apply_cures.py PROGRAM FOLDER"""
import json
import pathlib
import subprocess
import sys


def diagnose(path, settings):
    words = [f"--set={key}={json.dumps(value)}" for key, value in settings.items()]
    command = [sys.argv[1], "diagnose", path, "--format", "json", *words]
    return json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)


applied = 0
failed = 0
for path in sorted(pathlib.Path(sys.argv[2]).rglob("*.json")):
    for cure in (each for each in diagnose(path, {})["experiments"] if each["cures"]):
        again = diagnose(path, cure["set"])
        applied += 1
        if not again["meetsGoal"]:
            failed += 1
            print(path, cure["set"], again["reasons"])
print(f"{applied - failed} of {applied} cures meet the goal")
sys.exit(failed > 0 or applied == 0)
