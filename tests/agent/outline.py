"""A scenario's steps in one line, without the times or the steps that only take time."""

from typing import Any

Json = dict[str, Any]


def outline(task: Json, names: dict[str, str] | None = None) -> str:
    """Such as "use db(call bank) get part". `names` gives others for some names."""
    parts = []
    for step in task.get("steps", []) + task.get("tasks", []):
        if step.get("do") in ("compute", "sleep"):
            continue
        keys = ("do", "pool", "resource", "dependency", "task", "count")
        words = [(names or {}).get(str(step[key]), str(step[key])) for key in keys if key in step]
        inner = outline(step, names)
        parts.append(" ".join(words) + (f"({inner})" if inner else ""))
    return " ".join(parts)
