"""Goes from a failing test to the wrong value, with only what standard LSP has.

The example's `lower` is the upper one of the two middle numbers.
"""

import re

from features import ask_for_hints, run_action, search
from terminal import (
    Command,
    cursor,
    editing,
    escape,
    passed,
    press,
    screen,
    sees,
    type_text,
    wait_for_server,
    wait_until,
)

WRONG_VALUE = re.compile(r"let lower = .* = 5")


def refresh_hints() -> None:
    """Presses the key that the shipped configuration has for this."""
    press("Space", "i")


def sees_wrong_value(what: str) -> None:
    wait_until(what, lambda: WRONG_VALUE.search(screen()))
    passed(what)


def sees_cursor_on(what: str, text: str) -> None:
    """Waits until the cursor is on the line that starts with `text`."""
    wait_until(what, lambda: f" {cursor()[0]}  {text}" in screen())
    passed(what)


def check_unasked() -> None:
    wait_for_server()
    ask_for_hints()
    sees("a function shows its call in the failing test", "xs = [7, 1, 5, 3] ⇒ 6")
    sees_wrong_value("the wrong value shows unasked")

    search(r"upper = nth\(sorted, mid")
    press("Space", "k")
    sees("hover gives a value in that call", "middle : Int = 2")
    escape(closing="middle : Int = 2")


def check_next_call() -> None:
    run_action("Next call")
    sees("the message carries the next call", "median([30, 10, 20]) ⇒ 20")
    refresh_hints()
    sees("a key brings the hints up to date", "xs = [30, 10, 20] ⇒ 20")
    assert not WRONG_VALUE.search(screen())


def check_way_back() -> None:
    type_text("]d")
    run_action("Show this test's calls")
    sees("the message names the test", "a call of the test")
    refresh_hints()
    sees_wrong_value("three actions lead from the failure to the wrong value")


def check_stepping() -> None:
    run_action("Step into median")
    sees_cursor_on("Step into goes to the function", "let median")
    run_action("Go to caller")
    sees_cursor_on("Go to caller returns to the test", "test median([7")


def check_all(helix: Command) -> None:
    with editing(helix, "bug-hunt.hz"):
        check_unasked()
        check_next_call()
        check_way_back()
        check_stepping()
        assert "[+]" not in screen(), "looking at calls leaves the file as it is"
