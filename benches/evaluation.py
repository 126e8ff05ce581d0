"""The machine beside Lua, CPython and OCaml bytecode. Times are of whole processes, the best of five."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import geometric_mean

WORKLOADS = Path(__file__).parent / "workloads"
REPEAT = "let again: (Int, Int) -> Int = fun (n, sum) -> if n == 0 then sum else again(n - 1, sum + once(n)) in again(300, 0)"
PIPELINE = "let once: Int -> Int = fun n -> {fold}({keep}({change}(range(n, n + 9999), fun x -> x * 3), fun x -> int_mod(x, 2) == 0), fun (a, x) -> a + x, 0) in "
TYPED_LISTS = """
let change: ([Int], Int -> Int) -> [Int] = fun (xs, f) -> case xs | x :: r => f(x) :: change(r, f) | [] => [] end in
let keep: ([Int], Int -> Bool) -> [Int] = fun (xs, f) -> case xs | x :: r => if f(x) then x :: keep(r, f) else keep(r, f) | [] => [] end in
let fold: ([Int], (Int, Int) -> Int, Int) -> Int = fun (xs, f, a) -> case xs | x :: r => fold(r, f, f(a, x)) | [] => a end in
"""
CROSSING = "let sum: [Int] -> Int = fun xs -> case (xs : [?]) | [] => 0 | x :: rest => x + sum(rest) end in sum(reverse(range(1, {})))"
RECAST = "let spin: (Int, ? -> ?) -> Int = fun (n, f) -> if n == 0 then f(1) else spin(n - 1, (f : (Int -> Int))) in spin({}, fun x -> x)"
REACHED = "let f: Int -> Int = fun n -> n * 2 + {} in length(map(range(1, 100000), f))"


def once(command: list[str], text: str = "") -> tuple[float, int, str]:
    """Seconds, peak KiB, and the first line of output."""
    started = time.perf_counter()
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as process:
        process.stdin.write(text)
        process.stdin.close()
        output = process.stdout.read()
        usage = os.wait4(process.pid, 0)[2]
    return time.perf_counter() - started, usage.ru_maxrss, output.split("\n")[0]


def measure(*jobs: tuple[list[str], str]) -> list[tuple[float, int, str]]:
    """The jobs take turns, so that a slow spell of the machine falls on all of them."""
    return [min(runs) for runs in zip(*([once(*job) for job in jobs] for _ in range(5)))]


def main(binary: str) -> None:
    if not all(map(shutil.which, ["lua5.4", "ocamlc"])):
        sys.exit("This needs Lua 5.4 and OCaml: apt-get install lua5.4 ocaml-nox")

    def hazel(*texts: str) -> list[tuple[list[str], str]]:
        return [([binary, "run", "-"], text) for text in texts]

    def ratio(first: str, second: str, field: int = 0) -> float:
        runs = measure(*hazel(first, second))
        return runs[0][field] / runs[1][field]

    print("| Workload | Filbert | ÷ Lua | ÷ CPython | ÷ OCaml bytecode | Unannotated ÷ annotated |\n|---|---|---|---|---|---|")
    rows = []
    for path in sorted(WORKLOADS.glob("*.hz")):
        with tempfile.TemporaryDirectory() as scratch:
            subprocess.run(["ocamlc", "-o", "main", shutil.copy(path.with_suffix(".ml"), scratch)], cwd=scratch, check=True)
            commands = (["lua5.4", path.with_suffix(".lua")], [sys.executable, path.with_suffix(".py")], [f"{scratch}/main"])
            twins = hazel(path.read_text(), re.sub(r"(?m)^(let \w+): .*? = ", r"\1 = ", path.read_text()))
            own, bare, *others = measure(*twins, *((command, "") for command in commands))
        assert len({run[2] for run in [own, bare, *others]}) == 1, f"the answers of {path.stem} differ"
        rows.append([own[0] / other[0] for other in others] + [bare[0] / own[0]])
        print(f"| {path.stem} | {own[0] * 1000:.0f} ms |", *(f"{ratio:.2f} |" for ratio in rows[-1]))
    print("| geometric mean | |", *(f"{geometric_mean(column):.2f} |" for column in zip(*rows)))

    built_in, typed = measure(*hazel(
        PIPELINE.format(fold="fold_left", keep="filter", change="map") + REPEAT,
        TYPED_LISTS + PIPELINE.format(fold="fold", keep="keep", change="change") + REPEAT,
    ))
    assert built_in[2] == typed[2]
    print("\n| Comparison | Ratio |\n|---|---|")
    print(f"| A pipeline of `?`-typed built-ins ÷ its annotated twin | {built_in[0] / typed[0]:.2f} |")
    print(f"| A list that crosses `[?]` in a recursion: 10 times the length | {ratio(CROSSING.format(2000000), CROSSING.format(200000)):.1f} |")
    print(f"| A function cast back and forth: memory for 100 times the turns | {ratio(RECAST.format(10**7), RECAST.format(10**5), field=1):.2f} |")
    print(f"| A hole reached 100,000 times ÷ the filled program | {ratio(REACHED.format('?'), REACHED.format('n')):.2f} |")
