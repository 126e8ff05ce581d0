"""How many fills the search finds, and how fast. A fill counts if it also passes tests that the search did not see."""

import json
import subprocess
import time
import tomllib
from pathlib import Path
from statistics import median

PRELUDE = """type Tree = Leaf + Node(Tree, Int, Tree) in
let tip: Int -> Tree = fun v -> Node(Leaf, v, Leaf) in
"""


def tests(conditions: list[str]) -> str:
    return "".join(f"\ntest {condition} end;" for condition in conditions)


def main(binary: str) -> None:
    def filbert(text: str, *arguments: str) -> dict:
        return json.loads(subprocess.run([binary, *arguments, "-", "--json"], input=text, capture_output=True, text=True, check=True).stdout)

    times, solved = [], 0
    print("| Task | Solved | ms | Best fill |\n|---|---|---|---|")
    for name, task in tomllib.loads((Path(__file__).parent / "suggestions.toml").read_text()).items():
        sketch = PRELUDE * ("Tree" in task["sketch"]) + task["sketch"] + " in"
        started = time.perf_counter()
        found = filbert(sketch + tests(task["seen"]), "suggest", "--hole", "h")["suggestions"]
        times.append((time.perf_counter() - started) * 1000)
        best, conditions = found[0]["text"] if found else "?", task["seen"] + task["hidden"]
        is_solved = filbert(sketch + tests(conditions), "run", "--budget", "10000000", "--fill", f"h={best}")["tests"]["passed"] == len(conditions)
        solved += is_solved
        print(f"| {name} | {'yes' if is_solved else 'no'} | {times[-1]:.0f} | `{best}` |")
    print(f"\n{solved} of {len(times)} solved, with a median of {median(times):.0f} ms.")
