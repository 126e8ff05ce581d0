"""Checks the server's features and the queries, as Helix shows them."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from terminal import (
    Command,
    coloured_screen,
    editing,
    escape,
    passed,
    press,
    saved_text,
    screen,
    sees,
    type_text,
    wait_for_server,
    wait_for_text,
    wait_until,
)

# The default theme draws the chosen row of a menu on white.
CHOSEN_ROW = re.compile(r"\x1b\[48;2;255;255;255m *([^\x1b\n]+)")

# It draws the active parameter of a signature in the colour of a selection.
ACTIVE_PARAMETER = re.compile(r"\x1b\[48;2;84;0;153m(.*?)\x1b\[48;")
STYLE = re.compile(r"\x1b\[[\d;]*m")


@contextmanager
def settings(line: str) -> Iterator[None]:
    """Gives the server a setting, in the project's own `languages.toml`."""
    file = Path(".helix/languages.toml")
    file.parent.mkdir(exist_ok=True)
    file.write_text(f"[language-server.filbert.config.filbert]\n{line}\n")
    try:
        yield
    finally:
        file.unlink()


def ask_for_hints() -> None:
    """Presses a harmless key, since Helix asks for hints only after a key."""
    press(r"\;")


def search(pattern: str) -> None:
    """Selects the first match of a regular expression in the file."""
    type_text(f"gg/{pattern}")
    press("Enter")


def chosen_action() -> str | None:
    """Gives the chosen title in the menu of actions, if that is open."""
    row = CHOSEN_ROW.search(coloured_screen())
    return row[1].strip() if row else None


def choose_next_action(current: str) -> str:
    """Moves down the menu from `current`, and gives the next title."""
    press("Tab")
    wait_until("the menu moves on", lambda: chosen_action() not in (None, current))
    return chosen_action()


def run_action(title: str) -> None:
    """Runs the code action whose title starts with `title`."""
    press("Space", "a")
    wait_until("the menu of actions opens", chosen_action)

    seen = []
    chosen = chosen_action()
    while not chosen.startswith(title):
        assert chosen not in seen, f"the action {title} is among {seen}"
        seen.append(chosen)
        chosen = choose_next_action(chosen)

    press("Enter")
    wait_until("the menu of actions closes", lambda: chosen_action() is None)


def colour_of(word: str) -> str:
    """Gives the colour of a word's first appearance, as `red;green;blue`."""
    foreground = r"\x1b\[38;2;([\d;]+)m"
    other_styles = r"(?:\x1b\[[\d;]*m)*"
    return re.search(foreground + other_styles + word, coloured_screen())[1]


def check_opening() -> None:
    sees("the file opens", "weighted_average")
    wait_for_server()
    ask_for_hints()
    sees(
        "hints show each instance",
        '?1:1 name = "Alice", hw = 88.0',
        '?1:3 name = "Carol"',
    )

    words = ["let", '"Bob"', "76.0", "teacher"]
    assert len({colour_of(word) for word in words}) == len(words)
    passed("keywords, strings, numbers and comments have their own colours")


def check_typing() -> None:
    search("88")
    type_text("c58")
    escape(closing=" INS ")
    sees("typing changes the hints", '?1:1 name = "Alice", hw = 58.0')


def check_instances() -> None:
    search(r"\?")
    press("Space", "k")
    sees("hover shows the closure", "?1 : Float", "Instance ?1:1")
    escape(closing="Instance ?1:1")

    run_action("Next instance")
    sees("the message carries the new instance", "Instance ?1:2 (2 of 3)")
    # The hover has a full stop where the message has a colon.
    press("Space", "k")
    sees("hover follows the selection", "Instance ?1:2 (2 of 3).")
    escape(closing="Instance ?1:2 (2 of 3).")


def check_filling() -> None:
    run_action("Fill with midterm")
    sees("the fill is applied", "+. midterm")
    ask_for_hints()
    sees("the fill gives the result", "⇒ [1829.0, 2373.0, 2869.0]")

    run_action("Evaluate")
    sees("Evaluate shows the result", "[1829.0, 2373.0, 2869.0] : ")


def check_queries() -> None:
    search("fun ")
    type_text("mafd")
    wait_until("the function is deleted", lambda: "let weighted_average" not in screen())
    passed("the text object selects a whole function")

    search("students: ")
    type_text("ox")
    escape(closing=" INS ")
    sees("a new line in a list is indented", "5    x")


def check_fill_from_tests(helix: Command) -> None:
    program = (
        "let twice: Int -> Int = fun n -> ? in\n"
        "test twice(2) == 4 end;\n"
        "test twice(5) == 10 end;\n"
        "twice(21)\n"
    )
    # A search ends soon after it has a fill, but may take over 5 s under load.
    with settings("suggest.seconds = 60"), editing(helix, "twice.hz", program):
        wait_for_server()
        search(r"\?")
        run_action("Fill from tests")
        sees("Fill from tests fills the hole, and says so", "Filled the hole.")
        ask_for_hints()
        sees("that fill gives the result", "⇒ 42")

        press("u")
        wait_for_text("fun n -> ? in")
        search(r"\?")
        press("Space", "a")
        sees("after an undo the actions have the fills", "(tests: 2 passed)")


def active_parameter() -> tuple[str, str] | None:
    """Gives the marked part of `größe`'s signature, and what precedes it."""
    for row in coloured_screen().splitlines():
        marked = ACTIVE_PARAMETER.search(row)
        before = STYLE.sub("", row[: marked.start()]) if marked else ""
        if "größe(" in before:
            return before[before.rindex("größe(") :], STYLE.sub("", marked[1]).strip()
    return None


def check_signature_help(helix: Command) -> None:
    # The blank lines give the pop-up room above the call.
    program = "let größe: (Int, Int) -> Int = ? in\n\n\n\n\n\n\n\n\ngröße(1)\n"
    with editing(helix, "size.hz", program):
        wait_for_server()
        search(r"\(1")
        type_text("a,")
        second = ("größe(Int, ", "Int")
        wait_until("the second parameter is marked", lambda: active_parameter() == second)
        passed("signature help marks the right parameter after a non-ASCII name")


def check_comment_in_hover(helix: Command) -> None:
    comment = "w*h*2, see <notes> and [a](b) on snake_case"
    with editing(helix, "hover.hz", f"# {comment} #\nlet size = ? in\nsize\n"):
        wait_for_server()
        type_text("ge k")
        wait_until("the comment shows twice", lambda: screen().count(comment) == 2)
        passed("a comment is no markup in a hover")


def check_settings(helix: Command) -> None:
    program = "let four = 2 + 2 in ?\n"
    with settings("hints.types = true"), editing(helix, "types.hz", program):
        wait_for_server()
        ask_for_hints()
        sees("a setting reaches the server", "let four: Int")


def check_hints_without_calls(helix: Command) -> None:
    program = "let twice = fun n -> 2 * n in\ntwice(21) + ?\n"
    with settings("hints.calls = false"), editing(helix, "quiet.hz", program):
        wait_for_server()
        ask_for_hints()
        wait_for_text("⇒ 42 + ?1:1")
        assert "n = 21" not in screen()
        passed("a setting turns the hints of calls off")


def check_commenting(helix: Command) -> None:
    program = "let a = 1 in\nlet b = 2 in\na + b\n"
    with editing(helix, "comments.hz", program):
        type_text("xx c")
        assert saved_text("comments.hz") == "# let a = 1 in #\n# let b = 2 in #\na + b\n"
        passed("each line gets a comment of its own")


def check_formatting(helix: Command) -> None:
    program = "let a = 1 in\n    let b = ? in\n  a + b\n"
    with editing(helix, "format.hz", program):
        wait_for_server()
        type_text(":format\r")
        sees(":format puts the indentation right", "2  let b = ", "3  a + b")


def check_all(helix: Command) -> None:
    with editing(helix, "grades.hz"):
        check_opening()
        check_typing()
        check_instances()
        check_filling()
        check_queries()
    check_fill_from_tests(helix)
    check_signature_help(helix)
    check_comment_in_hover(helix)
    check_settings(helix)
    check_hints_without_calls(helix)
    check_commenting(helix)
    check_formatting(helix)
