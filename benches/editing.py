"""Measures delay and memory while editing, through the protocol.

A generated program is opened and typed into, one key at a time, as an editor would
do it. Further parts measure a larger program, an idle server, the gain from
resuming, and memory over many edits. Each part starts its own server.
"""

import random
import time
from collections import defaultdict
from statistics import median, quantiles
from typing import NamedTuple

from client import Client, position
from timing import Stopwatch

URI = "file:///main.hz"

# The size of the program that is typed into.
PROGRAM_LINES = 10_000

# The generated program repeats this block. Each defines a function, calls it and
# the one before, and tests it.
BLOCK = """\
# Block {index} #
let f{index}: [Int] -> Int = fun xs ->
  case xs
  | [] => {index}
  | x :: rest => {operand} + f{index}(rest)
  end
in
let v{index} = f{index}([1, 2, 3]) + {earlier_call} in
test v{index} > {index} end;

"""
BLOCK_LINES = BLOCK.count("\n")

# Places in a block, from zero: its `{operand}`, and the blank line at its end.
OPERAND_LINE = 4
OPERAND_COLUMN = 17
BLANK_LINE = 9

# The blocks that each kind of typing happens in. They are spread over the program,
# since an early edit has more code that depends on it.
OPERAND_BLOCKS = [10, 250, 500, 750, 990]
DEFINITION_BLOCKS = [10, 500, 990]
BLOCKS_AFTER_ERROR = [260, 510, 760]

# An item whose evaluation never ends.
ENDLESS = "let spin: Int -> Int = fun n -> spin(n + 1) in spin(0);\n"

# Opening is timed this often, and the fastest counts.
OPENING_RUNS = 3

# The time that a server gets to finish its work, and then is watched for.
WIND_DOWN_SECONDS = 0.5
IDLE_SECONDS = 3

# Nearly all of this program's work comes before its hole, which has a line to itself.
SLOW_PROGRAM = """\
let fib: Int -> Int = fun n -> if n < 2 then n else fib(n - 1) + fib(n - 2) in
let f: Int -> Int = fun n -> let big = fib(n) in big +
?
in f(37) + f(37)"""
SLOW_HOLE_LINE = 2
SLOW_FILL = "n * 2 + big - 1"
SLOW_RESULT = "96631414"
# Enough steps that the slow program is never paused.
SLOW_BUDGET = 10**10

# The stress test. Memory is read after the warm-up and at the end, and is to be
# about the same.
STRESS_DOCUMENTS = 50
STRESS_DOCUMENT_LINES = 100
STRESS_ENDLESS_EVERY = 10
STRESS_WARM_UP_EDITS = 2_000
STRESS_EDITS = 10_000

# Each edit of the stress test replaces the number here by another of four digits.
COUNTER = "let k = 1000 in\n"
COUNTER_START = 8
COUNTER_END = 12
COUNTER_VALUES = range(1000, 10_000)


class Opening(NamedTuple):
    """The cost of opening a document. Openings are ordered by their time."""

    milliseconds: float
    megabytes: float


def main(binary: str) -> None:
    report_typing(binary)
    report_scaling(binary)
    report_idling(binary)
    report_resumption(binary)
    report_stress(binary)


def generate_program(lines: int, *, has_holes: bool = False) -> str:
    """Makes a program of about so many lines, perhaps with a hole in each function."""
    operand = "?" if has_holes else "x"
    blocks = []
    for index in range(lines // BLOCK_LINES):
        earlier_call = f"f{index - 1}([4])" if index > 0 else "0"
        blocks.append(
            BLOCK.format(index=index, operand=operand, earlier_call=earlier_call)
        )
    return "".join(blocks) + "v0\n"


def report_typing(binary: str) -> None:
    """Prints the delays of typing, without and with evaluation going on."""
    text = generate_program(PROGRAM_LINES)
    opening = measure_opening(binary, text)
    quiet = measure_typing(binary, text)
    busy = measure_typing(binary, text + ";" + ENDLESS * 3)

    print(
        f"Opening {PROGRAM_LINES:,} lines takes {opening.milliseconds:.0f} ms"
        f" and {opening.megabytes:.0f} MB.\n"
    )
    print("| 95th percentile | ms | ÷ opening | ms, while an endless item runs |")
    print("|---|---|---|---|")
    for name, delay in quiet.items():
        share = delay / opening.milliseconds
        print(f"| {name} | {delay:.1f} | {share:.3f} | {busy[name]:.1f} |")
    print()


def measure_opening(binary: str, text: str) -> Opening:
    """Times a new server from opening a text to its diagnostics and first hints."""
    runs = []
    for _ in range(OPENING_RUNS):
        with Client(binary) as client:
            stopwatch = Stopwatch()
            client.open(URI, text)
            client.settle(URI, line=0)
            runs.append(Opening(stopwatch.milliseconds(), client.megabytes()))
    return min(runs)


def measure_typing(binary: str, text: str) -> dict[str, float]:
    """Types into a text, and gives the 95th percentile of each kind of delay."""
    with Client(binary) as client:
        client.open(URI, text)
        client.settle(URI, line=0)
        delays = type_operands(client)
        delays["keystroke in a new, unclosed definition"] = type_definitions(client)
        delays["keystroke far from a syntax error"] = type_after_error(client)
    return {name: percentile_95(samples) for name, samples in delays.items()}


def percentile_95(samples: list[float]) -> float:
    # The last cut between twenty equal groups has 95% of the samples below it.
    return quantiles(samples, n=20)[-1]


def type_operands(client: Client) -> dict[str, list[float]]:
    """Retypes operands, and after each key asks what an editor might ask."""
    delays: dict[str, list[float]] = defaultdict(list)
    for block in OPERAND_BLOCKS:
        line = block * BLOCK_LINES + OPERAND_LINE
        client.edit(URI, line, OPERAND_COLUMN, OPERAND_COLUMN + 1, "")

        typed = f"x * 2 + f{block}(rest) - length([x, 1])"
        for column, key in enumerate(typed, start=OPERAND_COLUMN):
            keystroke = time_key(client, line, column, key)
            delays["keystroke to diagnostics and hints"].append(keystroke)

            cursor = position(line, column + 1)
            hover = time_request(client, "textDocument/hover", position=cursor)
            delays["hover"].append(hover)
            completion = time_request(client, "textDocument/completion", position=cursor)
            delays["completion"].append(completion)
            actions = time_request(
                client,
                "textDocument/codeAction",
                range={"start": cursor, "end": cursor},
                context={"diagnostics": []},
            )
            delays["code actions"].append(actions)
    return delays


def type_definitions(client: Client) -> list[float]:
    """Types new definitions. Until its `in`, each could swallow the rest of the text."""
    delays = []
    for block in DEFINITION_BLOCKS:
        line = block * BLOCK_LINES + BLANK_LINE
        typed = (
            f"let new{line}: [Int] -> Int ="
            " fun xs -> if length(xs) > 2 then f1(xs) else 0 in"
        )
        for column, key in enumerate(typed):
            delays.append(time_key(client, line, column, key))
    return delays


def type_after_error(client: Client) -> list[float]:
    """Leaves a parenthesis open in the first block, and then types far below it."""
    client.edit(URI, BLANK_LINE, 0, 0, "let unclosed = (1 +")
    delays = []
    for block in BLOCKS_AFTER_ERROR:
        line = block * BLOCK_LINES + OPERAND_LINE
        typed = f"x * 2 + f{block}(rest) - "
        for column, key in enumerate(typed, start=OPERAND_COLUMN):
            delays.append(time_key(client, line, column, key))
    return delays


def time_key(client: Client, line: int, column: int, key: str) -> float:
    """Types a key, and gives the milliseconds until its diagnostics and hints."""
    stopwatch = Stopwatch()
    client.edit(URI, line, column, column, key)
    client.settle(URI, line)
    return stopwatch.milliseconds()


def time_request(client: Client, method: str, **params: object) -> float:
    """Sends a request, and gives the milliseconds until its answer."""
    stopwatch = Stopwatch()
    client.ask(URI, method, **params)
    return stopwatch.milliseconds()


def report_scaling(binary: str) -> None:
    """Prints how the cost of opening grows with the text."""
    for has_holes in (False, True):
        small_text = generate_program(PROGRAM_LINES, has_holes=has_holes)
        small = measure_opening(binary, small_text)
        large_text = generate_program(10 * PROGRAM_LINES, has_holes=has_holes)
        large = measure_opening(binary, large_text)

        remark = ", with a hole in every function," if has_holes else ""
        print(
            f"Ten times the text{remark}"
            f" takes {large.milliseconds / small.milliseconds:.1f} times the time"
            f" and {large.megabytes / small.megabytes:.1f} times the memory."
        )


def report_idling(binary: str) -> None:
    """Prints what a server uses while a small document is open and untouched."""
    with Client(binary) as client:
        client.open(URI, generate_program(2 * BLOCK_LINES))
        client.settle(URI, line=0)
        time.sleep(WIND_DOWN_SECONDS)

        ticks_before = client.cpu_ticks()
        time.sleep(IDLE_SECONDS)
        ticks = client.cpu_ticks() - ticks_before
        print(
            f"An idle server has {client.megabytes():.0f} MB,"
            f" and uses {ticks} clock ticks in {IDLE_SECONDS} s."
        )


def report_resumption(binary: str) -> None:
    """Prints a slow program's time from scratch, and after each key in its hole."""
    with Client(binary) as client:
        settings = {"filbert": {"budget": {"steps": SLOW_BUDGET}}}
        client.notify("workspace/didChangeConfiguration", {"settings": settings})

        # The server answers `filbert/report` only when evaluation has ended.
        stopwatch = Stopwatch()
        client.open(URI, SLOW_PROGRAM)
        client.ask(URI, "filbert/report")
        fresh = stopwatch.milliseconds()

        # Delete the `?`, and type in its place.
        client.edit(URI, SLOW_HOLE_LINE, 0, 1, "")
        delays = []
        for column, key in enumerate(SLOW_FILL):
            stopwatch = Stopwatch()
            client.edit(URI, SLOW_HOLE_LINE, column, column, key)
            client.ask(URI, "filbert/report")
            delays.append(stopwatch.milliseconds())
        assert client.ask(URI, "filbert/report")["result"] == SLOW_RESULT

    worst = max(delays)
    print(
        f"\nA fresh run takes {fresh:.0f} ms;"
        f" a key in its hole {median(delays):.2f} ms (at worst {worst:.2f}):"
        f" {fresh / worst:.0f} times sooner or more."
    )


def report_stress(binary: str) -> None:
    """Prints the memory early and late in many edits and cancellations, to show leaks."""
    uris = [f"file:///{index}.hz" for index in range(STRESS_DOCUMENTS)]
    endless_uris = uris[::STRESS_ENDLESS_EVERY]
    body = generate_program(STRESS_DOCUMENT_LINES, has_holes=True)
    # A fixed seed makes every run edit the same documents in the same order.
    generator = random.Random(1)

    with Client(binary) as client:
        for uri in uris:
            endless = ENDLESS if uri in endless_uris else ""
            client.open(uri, COUNTER + endless + body)

        for edit in range(STRESS_WARM_UP_EDITS):
            edit_and_cancel(client, generator.choice(uris), edit)
        early = client.megabytes()
        for edit in range(STRESS_WARM_UP_EDITS, STRESS_EDITS):
            edit_and_cancel(client, generator.choice(uris), edit)
        late = client.megabytes()

    print(
        f"{len(uris)} documents, {len(endless_uris)} of them endless:"
        f" {early:.0f} MB after {STRESS_WARM_UP_EDITS:,} edits and cancellations,"
        f" {late:.0f} MB after {STRESS_EDITS:,}."
    )


def edit_and_cancel(client: Client, uri: str, edit: int) -> None:
    """Makes the stress test's edit of this number, and cancels a request about it."""
    value = COUNTER_VALUES[edit % len(COUNTER_VALUES)]
    client.edit(uri, 0, COUNTER_START, COUNTER_END, str(value))

    request_id = client.start_request("filbert/report", {"textDocument": {"uri": uri}})
    client.notify("$/cancelRequest", {"id": request_id})
    client.wait_for_response(request_id)
    client.settle(uri, line=0)
