"""Measures what it costs to look into calls, as ratios to a plain run.

Each time is the best of several, and the things compared take turns. The editor's
part asks what VS Code asks after a move: the move itself, the hints, the side bar
and the dimming.
"""

import os
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

from client import Client, position
from timing import Stopwatch

URI = "file:///fib.hz"
FIB = "let fib = fun n ->\n  if n < 2 then n else fib(n - 1) + fib(n - 2)\nin\nfib({n})\n"

# The argument of `fib`, and how many calls that makes.
SMALL = (30, 2_692_537)
LARGE = (34, 18_454_929)

RUNS = 7


class Cost(NamedTuple):
    """What one command took. Costs are ordered by their time."""

    milliseconds: float
    megabytes: float


def main(binary: str) -> None:
    print("| `fib(30)` | ÷ the plain run | Memory for `fib(34)` ÷ for `fib(30)` |")
    print("|---|---|---|")
    small = measure_commands(binary, *SMALL)
    large = measure_commands(binary, *LARGE)
    for name in list(small)[1:]:
        time_ratio = small[name].milliseconds / small["`run`"].milliseconds
        memory_ratio = large[name].megabytes / small[name].megabytes
        print(f"| {name} | {time_ratio:.1f} | {memory_ratio:.2f} |")

    ratios = [measure_move(binary) for _ in range(RUNS)]
    plain = min(plain for plain, _ in ratios)
    move = min(move for _, move in ratios)
    print(f"| Selecting the last call in an editor | {move / plain:.1f} | |")


def measure_commands(binary: str, n: int, calls: int) -> dict[str, Cost]:
    """Gives the cost of a plain run of `fib(n)`, and of each way to trace it."""
    commands = {
        "`run`": ["run"],
        "`trace`": ["trace"],
        "`trace --call`, of the last call": ["trace", "--call", f"2.{calls}"],
        "`trace --at`, of `n < 2`": ["trace", "--at", "2:8"],
    }
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "fib.hz"
        path.write_text(FIB.format(n=n))
        rounds = [
            {name: run([binary, *words, str(path)]) for name, words in commands.items()}
            for _ in range(RUNS)
        ]
    return {name: min(costs[name] for costs in rounds) for name in commands}


def run(command: list[str]) -> Cost:
    stopwatch = Stopwatch()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, command
    return Cost(stopwatch.milliseconds(), usage.ru_maxrss / 1000)


def measure_move(binary: str) -> tuple[float, float]:
    """Gives the milliseconds of a plain run in the server, and of a move to the last
    call until all that is shown of it is there."""
    n, calls = SMALL
    with Client(binary) as client:
        stopwatch = Stopwatch()
        client.open(URI, FIB.format(n=n))
        client.ask(URI, "filbert/report")
        plain = stopwatch.milliseconds()
        wait_for_views(client)

        stopwatch = Stopwatch()
        arrival = client.ask(
            URI, "filbert/selectCall", position=position(1, 2), move="previous"
        )
        wait_for_views(client)
        assert f"call {calls:,} of" in arrival["message"], arrival
        return plain, stopwatch.milliseconds()


def wait_for_views(client: Client) -> None:
    """Asks for the hints, the dimming and the side bar until nothing is pending."""
    in_view = {"start": position(0, 0), "end": position(3, 0)}
    is_pending = True
    while is_pending:
        client.ask(URI, "textDocument/inlayHint", range=in_view)
        client.ask(URI, "filbert/skipped", range=in_view)
        calls = client.ask(URI, "filbert/calls", position=position(1, 2))
        is_pending = calls["isPending"]
