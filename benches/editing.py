"""Delay and memory while editing, through the protocol."""

import random
import time
from statistics import median, quantiles
from typing import Callable

from client import Client, span

URI = "file:///main.hz"
FIB = "let fib: Int -> Int = fun n -> if n < 2 then n else fib(n - 1) + fib(n - 2) in\n"
SPIN = "let spin: Int -> Int = fun n -> spin(n + 1) in spin(0);\n"
TYPED = "x * 2 + total(rest) - length([x, 1])"
DEFINED = "let new: [Int] -> Int = fun xs -> if length(xs) > 2 then f1(xs) else 0 in"


def program(lines: int, is_holey: bool = False) -> str:
    """Each ten lines define a function, use it and the one before, and test it."""
    blocks = (
        f"""# Block {i} #
let f{i}: [Int] -> Int = fun xs ->
  case xs
  | [] => {i}
  | x :: rest => {"?" if is_holey else "x"} + f{i}(rest)
  end
in
let v{i} = f{i}([1, 2, 3]) + {f"f{i - 1}([4])" if i else "0"} in
test v{i} > {i} end;

"""
        for i in range(lines // 10)
    )
    return "".join(blocks) + "v0\n"


def timed(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return (time.perf_counter() - started) * 1000


def opening(binary: str, text: str) -> tuple[float, float]:
    runs = []
    for _ in range(3):
        with Client(binary) as client:
            runs.append((timed(lambda: (client.open(URI, text), client.settle(URI, 0))), client.megabytes()))
    return min(runs)


def typing(binary: str, text: str) -> dict[str, float]:
    """Types into five functions, and gives the 95th percentile of each kind of delay."""
    delays = {"keystroke to diagnostics and hints": [], "hover": [], "completion": [], "code actions": []}
    with Client(binary) as client:
        client.open(URI, text)
        client.settle(URI, 0)
        for line in (104, 2504, 5004, 7504, 9904):
            client.edit(URI, line, 17, 18, "")
            for column, key in enumerate(TYPED.replace("total", f"f{line // 10}"), start=17):
                at = span(line, column + 1, line, column + 1)
                for name, work in zip(delays, (
                    lambda: (client.edit(URI, line, column, column, key), client.settle(URI, line)),
                    lambda: client.ask(URI, "textDocument/hover", position=at["start"]),
                    lambda: client.ask(URI, "textDocument/completion", position=at["start"]),
                    lambda: client.ask(URI, "textDocument/codeAction", range=at, context={"diagnostics": []}),
                )):
                    delays[name].append(timed(work))
        delays["keystroke in a new, unclosed definition"] = [
            timed(lambda: (client.edit(URI, line, column, column, key), client.settle(URI, line)))
            for line in (109, 5009, 9909)
            for column, key in enumerate(DEFINED.replace("new", f"new{line}"))
        ]
        client.edit(URI, 9, 0, 0, "let unclosed = (1 +")
        delays["keystroke far from a syntax error"] = [
            timed(lambda: (client.edit(URI, line, column, column, key), client.settle(URI, line)))
            for line in (2604, 5104, 7604)
            for column, key in enumerate(f"x * 2 + f{line // 10}(rest) - ", start=17)
        ]
    return {name: quantiles(samples, n=20)[-1] for name, samples in delays.items()}


def resumption(binary: str) -> None:
    text = FIB + "let f: Int -> Int = fun n -> let big = fib(n) in big +\n?\nin f(37) + f(37)"
    with Client(binary) as client:
        settings = {"filbert": {"budget": {"steps": 10**10}}}
        client.send(method="workspace/didChangeConfiguration", params={"settings": settings})
        fresh = timed(lambda: (client.open(URI, text), client.ask(URI, "filbert/report")))
        client.edit(URI, 2, 0, 1, "")
        keys = [timed(lambda: (client.edit(URI, 2, at, at, key), client.ask(URI, "filbert/report"))) for at, key in enumerate("n * 2 + big - 1")]
        assert client.ask(URI, "filbert/report")["result"] == "96631414"
    print(f"\nA fresh run takes {fresh:.0f} ms; a key in its hole {median(keys):.2f} ms (at worst {max(keys):.2f}): {fresh / max(keys):.0f} times sooner or more.")


def stress(binary: str) -> None:
    uris, rng, marks = [f"file:///{index}.hz" for index in range(50)], random.Random(1), []
    with Client(binary) as client:
        for index, uri in enumerate(uris):
            client.open(uri, "let k = 1000 in\n" + (SPIN if index % 10 == 0 else "") + program(100, True))
        for edit in range(10_000):
            uri = rng.choice(uris)
            client.edit(uri, 0, 8, 12, str(1000 + edit % 9000))
            cancelled = client.post("filbert/report", {"textDocument": {"uri": uri}})
            client.send(method="$/cancelRequest", params={"id": cancelled})
            client.wait(lambda message: "method" not in message and message["id"] == cancelled)
            client.settle(uri, 0)
            if edit in (1999, 9999):
                marks.append(client.megabytes())
    print(f"50 documents, 5 of them endless: {marks[0]:.0f} MB after 2,000 edits and cancellations, {marks[1]:.0f} MB after 10,000.")


def main(binary: str) -> None:
    text = program(10_000)
    (opened, memory), quiet, busy = opening(binary, text), typing(binary, text), typing(binary, text + ";" + SPIN * 3)
    print(f"Opening 10,000 lines takes {opened:.0f} ms and {memory:.0f} MB.\n")
    print("| 95th percentile | ms | ÷ opening | ms, while an endless item runs |\n|---|---|---|---|")
    for name, delay in quiet.items():
        print(f"| {name} | {delay:.1f} | {delay / opened:.3f} | {busy[name]:.1f} |")
    print()
    for is_holey in (False, True):
        small, large = (opening(binary, program(lines, is_holey)) for lines in (10_000, 100_000))
        print(f"Ten times the text{', with a hole in every function,' * is_holey} takes {large[0] / small[0]:.1f} times the time and {large[1] / small[1]:.1f} times the memory.")
    with Client(binary) as client:
        client.open(URI, program(20))
        client.settle(URI, 0)
        time.sleep(0.5)
        ticks = client.cpu_ticks()
        time.sleep(3)
        print(f"An idle server has {client.megabytes():.0f} MB, and uses {client.cpu_ticks() - ticks} clock ticks in 3 s.")
    resumption(binary)
    stress(binary)
