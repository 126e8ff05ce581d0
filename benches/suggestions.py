"""Measures how many fills the search finds, and how fast.

Each task in `suggestions.toml` is a definition with the hole `?h`, and two lists of
tests. The search sees only the first list. Its best fill solves the task if it
passes the hidden tests too, so a fill that merely fits the examples does not count.
"""

import json
import subprocess
import tomllib
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple, TypedDict

from timing import Stopwatch

TASKS = Path(__file__).parent / "suggestions.toml"

# The definitions that go before each task that mentions `Tree`.
TREE_PRELUDE = """\
type Tree = Leaf + Node(Tree, Int, Tree) in
let tip: Int -> Tree = fun v -> Node(Leaf, v, Leaf) in
"""

# A wrong fill may never end on a hidden test, so the check has a limit of steps.
CHECK_BUDGET = 10_000_000


class Task(TypedDict):
    """An entry of `suggestions.toml`. A test is the text of its condition."""

    program: str
    seen: list[str]
    hidden: list[str]


class Attempt(NamedTuple):
    """The best fill that the search had for a task, and how long it looked."""

    fill: str
    milliseconds: float


def main(binary: str) -> None:
    tasks: dict[str, Task] = tomllib.loads(TASKS.read_text())
    times = []
    solved_count = 0

    print("| Task | Solved | ms | Best fill |\n|---|---|---|---|")
    for name, task in tasks.items():
        attempt = search(binary, task)
        times.append(attempt.milliseconds)
        is_solved = passes_all_tests(binary, task, attempt.fill)
        if is_solved:
            solved_count += 1
        mark = "yes" if is_solved else "no"
        print(f"| {name} | {mark} | {attempt.milliseconds:.0f} | `{attempt.fill}` |")

    print(
        f"\n{solved_count} of {len(tasks)} solved,"
        f" with a median of {median(times):.0f} ms."
    )


def search(binary: str, task: Task) -> Attempt:
    """Searches with a task's seen tests. If nothing is found, the fill is a hole."""
    program = with_tests(task, task["seen"])
    stopwatch = Stopwatch()
    answer = run_filbert(binary, ["suggest", "--hole", "h"], program)
    milliseconds = stopwatch.milliseconds()

    suggestions = answer["suggestions"]
    best = suggestions[0]["text"] if suggestions else "?"
    return Attempt(best, milliseconds)


def passes_all_tests(binary: str, task: Task, fill: str) -> bool:
    conditions = task["seen"] + task["hidden"]
    arguments = ["run", "--budget", str(CHECK_BUDGET), "--fill", f"h={fill}"]
    report = run_filbert(binary, arguments, with_tests(task, conditions))
    return report["tests"]["passed"] == len(conditions)


def with_tests(task: Task, conditions: list[str]) -> str:
    """Makes a program of a task's definition, and a test for each condition."""
    definition = task["program"]
    prelude = TREE_PRELUDE if "Tree" in definition else ""
    tests = "".join(f"\ntest {condition} end;" for condition in conditions)
    return f"{prelude}{definition} in{tests}"


def run_filbert(binary: str, arguments: list[str], program: str) -> dict[str, Any]:
    """Runs a command of Filbert on a program, and gives its answer in JSON."""
    command = [binary, *arguments, "-", "--json"]
    process = subprocess.run(
        command, input=program, capture_output=True, text=True, check=True
    )
    return json.loads(process.stdout)
