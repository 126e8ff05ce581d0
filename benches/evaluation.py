"""Measures the speed of evaluation.

The first table sets Filbert beside Lua, CPython and OCaml bytecode, on the
algorithms that `workloads/` has in all four languages. The second compares pairs
of Hazel programs, to show what casts and holes cost. Each time is that of a whole
process, and the best of several runs.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

from timing import Stopwatch

WORKLOADS = Path(__file__).parent / "workloads"

# Noise only ever adds time, so the fastest of this many runs counts.
RUNS = 5

# The start of a top-level definition that has a type, as in `let f: Int -> Int = `.
ANNOTATED_DEFINITION = re.compile(r"^(let \w+): .*? = ", re.MULTILINE)

# Maps, filters and folds a list, many times over, with the three named functions.
PIPELINE = """\
let once: Int -> Int = fun n ->
  {fold}(
    {keep}({change}(range(n, n + 9999), fun x -> x * 3), fun x -> int_mod(x, 2) == 0),
    fun (a, x) -> a + x,
    0
  )
in
let again: (Int, Int) -> Int = fun (n, sum) ->
  if n == 0 then sum else again(n - 1, sum + once(n))
in
again(300, 0)"""

# Twins of the built-ins `map`, `filter` and `fold_left` that have no `?` in their types.
TYPED_LIST_FUNCTIONS = """\
let change: ([Int], Int -> Int) -> [Int] = fun (xs, f) ->
  case xs | x :: r => f(x) :: change(r, f) | [] => [] end
in
let keep: ([Int], Int -> Bool) -> [Int] = fun (xs, f) ->
  case xs | x :: r => if f(x) then x :: keep(r, f) else keep(r, f) | [] => [] end
in
let fold: ([Int], (Int, Int) -> Int, Int) -> Int = fun (xs, f, a) ->
  case xs | x :: r => fold(r, f, f(a, x)) | [] => a end
in
"""

# Each call casts the rest of the list. Checking all of it each time would be quadratic.
CROSSING_LIST = """\
let sum: [Int] -> Int = fun xs ->
  case (xs : [?]) | [] => 0 | x :: rest => x + sum(rest) end
in
sum(reverse(range(1, {length})))"""

# Each turn casts the function. A wrapper for each cast would fill the memory.
RECAST_FUNCTION = """\
let spin: (Int, ? -> ?) -> Int = fun (n, f) ->
  if n == 0 then f(1) else spin(n - 1, (f : (Int -> Int)))
in
spin({turns}, fun x -> x)"""

# With a hole as its operand, each call records an instance.
MANY_CALLS = """\
let f: Int -> Int = fun n -> n * 2 + {operand} in
length(map(range(1, 100000), f))"""


class Job(NamedTuple):
    """A process to measure, and the text for its standard input."""

    command: list[str]
    stdin: str = ""


class Measurement(NamedTuple):
    """What one process took and gave. Measurements are ordered by their time."""

    milliseconds: float
    peak_kibibytes: int
    # The first line of the output.
    answer: str


def main(binary: str) -> None:
    if not (shutil.which("lua5.4") and shutil.which("ocamlc")):
        sys.exit("This needs Lua 5.4 and OCaml: apt-get install lua5.4 ocaml-nox")
    report_workloads(binary)
    report_comparisons(binary)


def report_workloads(binary: str) -> None:
    """Prints Filbert's time on each workload, and its ratios to the other languages."""
    print(
        "| Workload | Filbert | ÷ Lua | ÷ CPython | ÷ OCaml bytecode"
        " | Unannotated ÷ annotated |"
    )
    print("|---|---|---|---|---|---|")

    rows = []
    for path in sorted(WORKLOADS.glob("*.hz")):
        annotated, unannotated, *others = measure_workload(binary, path)
        ratios = [time_ratio(annotated, other) for other in others]
        ratios.append(time_ratio(unannotated, annotated))
        rows.append(ratios)
        print(
            f"| {path.stem} | {annotated.milliseconds:.0f} ms | {format_ratios(ratios)} |"
        )

    means = [geometric_mean(column) for column in zip(*rows)]
    print(f"| geometric mean | | {format_ratios(means)} |")


def format_ratios(ratios: list[float]) -> str:
    return " | ".join(f"{ratio:.2f}" for ratio in ratios)


def measure_workload(binary: str, path: Path) -> list[Measurement]:
    """Measures a workload in Hazel with and without types, Lua, Python and OCaml."""
    annotated = path.read_text()
    unannotated = ANNOTATED_DEFINITION.sub(r"\1 = ", annotated)

    # The OCaml compiler writes files beside its source, so it gets a copy.
    with tempfile.TemporaryDirectory() as scratch:
        source = shutil.copy(path.with_suffix(".ml"), scratch)
        subprocess.run(["ocamlc", "-o", "main", source], cwd=scratch, check=True)
        measurements = measure(
            hazel_job(binary, annotated),
            hazel_job(binary, unannotated),
            Job(["lua5.4", str(path.with_suffix(".lua"))]),
            Job([sys.executable, str(path.with_suffix(".py"))]),
            Job([f"{scratch}/main"]),
        )

    answers = {measurement.answer for measurement in measurements}
    assert len(answers) == 1, f"the answers of {path.stem} differ"
    return measurements


def report_comparisons(binary: str) -> None:
    """Prints the ratio within each pair of Hazel programs."""
    built_in, typed = measure_pair(
        binary,
        PIPELINE.format(fold="fold_left", keep="filter", change="map"),
        TYPED_LIST_FUNCTIONS + PIPELINE.format(fold="fold", keep="keep", change="change"),
    )
    assert built_in.answer == typed.answer
    print("\n| Comparison | Ratio |\n|---|---|")
    title = "A pipeline of `?`-typed built-ins ÷ its annotated twin"
    print(f"| {title} | {time_ratio(built_in, typed):.2f} |")

    long, short = measure_pair(
        binary,
        CROSSING_LIST.format(length=2_000_000),
        CROSSING_LIST.format(length=200_000),
    )
    title = "A list that crosses `[?]` in a recursion: 10 times the length"
    print(f"| {title} | {time_ratio(long, short):.1f} |")

    many, few = measure_pair(
        binary,
        RECAST_FUNCTION.format(turns=10_000_000),
        RECAST_FUNCTION.format(turns=100_000),
    )
    title = "A function cast back and forth: memory for 100 times the turns"
    print(f"| {title} | {many.peak_kibibytes / few.peak_kibibytes:.2f} |")

    with_hole, filled = measure_pair(
        binary,
        MANY_CALLS.format(operand="?"),
        MANY_CALLS.format(operand="n"),
    )
    title = "A hole reached 100,000 times ÷ the filled program"
    print(f"| {title} | {time_ratio(with_hole, filled):.2f} |")


def time_ratio(first: Measurement, second: Measurement) -> float:
    return first.milliseconds / second.milliseconds


def hazel_job(binary: str, program: str) -> Job:
    return Job([binary, "run", "-"], stdin=program)


def measure_pair(binary: str, first: str, second: str) -> list[Measurement]:
    """Measures two Hazel programs."""
    return measure(hazel_job(binary, first), hazel_job(binary, second))


def measure(*jobs: Job) -> list[Measurement]:
    """Gives the fastest run of each job."""
    # The jobs take turns, so that a slow spell of the machine falls on all of them.
    rounds = []
    for _ in range(RUNS):
        rounds.append([run_once(job) for job in jobs])
    return [min(runs_of_job) for runs_of_job in zip(*rounds)]


def run_once(job: Job) -> Measurement:
    stopwatch = Stopwatch()
    with subprocess.Popen(
        job.command,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        text=True,
    ) as process:
        process.stdin.write(job.stdin)
        process.stdin.close()
        output = process.stdout.read()
        # Unlike `process.wait`, this also gives the process's peak memory.
        _pid, _status, usage = os.wait4(process.pid, 0)
    milliseconds = stopwatch.milliseconds()

    first_line = output.split("\n")[0]
    return Measurement(milliseconds, usage.ru_maxrss, first_line)
