"""Checks that whole programs, typed into an empty file, come out as meant.

Completion, automatic pairs and indentation are all as Helix has them by default.
"""

import os
from pathlib import Path

from terminal import (
    Command,
    editing,
    escape,
    passed,
    press,
    saved_text,
    sees,
    type_text,
    wait_for_cursor,
    wait_for_server,
    wait_for_text,
    wait_until,
)
from typist import Typist, is_menu_open

ROOT = Path(os.environ["ROOT"])
TYPED = sorted(ROOT.glob("tests/editors/typed/*.hz"))
EXAMPLES = sorted(ROOT.glob("examples/*.hz"))
STYLES = Path(__file__).with_name("styles.hz")

# The only lines that Helix indents wrongly. It must guess before a line is
# typed. It expects another variant after a variant, and `in` after an
# expression.
CORRECTIONS = {
    "module.hz": [("in", "BSpace")],
    "interpreter.hz": [("in", "BSpace")],
    "styles.hz": [("|> reverse", "Tab"), ("in", "BSpace")],
}

# Enough keys that some of their edits overtake others in Helix 25.01. They come
# in several bursts, since Helix reads no more than 1 KiB until the next key.
BURSTS = 3
LINES_IN_A_BURST = 100


def start_in_place_of_hole() -> None:
    """Deletes the hole that starts the file, once the server has marked it."""
    wait_for_server()
    press("c")
    wait_for_text(" INS ")


def check_program(helix: Command, path: Path, pauses: bool) -> None:
    text = path.read_text()
    typist = Typist(pauses)
    with editing(helix, "typed.hz", "?\n"):
        start_in_place_of_hole()
        typist.type_program(text)
        escape(closing=" INS ")
        typed = saved_text("typed.hz")

    assert typed == text, f"{path.name} came out as:\n{typed}"
    assert typist.corrections == CORRECTIONS.get(path.name, []), typist.corrections
    passed(f"{path.name} comes out as meant, typed {'slowly' if pauses else 'in bursts'}")


def check_typing_above_other_code(helix: Command) -> None:
    text = (ROOT / "tests/editors/typed/branches.hz").read_text()
    below = "let z = 1 in\nz\n"
    typist = Typist(pauses=False)
    with editing(helix, "above.hz", "?\n" + below):
        start_in_place_of_hole()
        typist.type_program(text)
        escape(closing=" INS ")
        assert saved_text("above.hz") == text + below
    assert typist.corrections == [], typist.corrections
    passed("a program typed above other code is indented too")


def check_no_drift(helix: Command) -> None:
    items = [
        "let a =\n  1\n    in\n",
        "type T =\n  + A\n  in\n",
        "module M =\n  {}\n  in\n",
        "test\n  true\n  end;\n",
    ]
    for item in items:
        with editing(helix, "drift.hz", item):
            type_text("geA\r0")
            escape(closing=" INS ")
            assert saved_text("drift.hz") == item + "0\n", item
    passed("after a wrongly indented line, the next item starts at the margin")


def check_enter_in_the_menu(helix: Command) -> None:
    with editing(helix, "menu.hz", "let truest = ? in\n"):
        wait_for_server()
        type_text("oif truest then true")
        wait_until("the completion menu opens", is_menu_open)
        type_text("\relse false")
        escape(closing=" INS ")
        assert saved_text("menu.hz").endswith("\nif truest then true\nelse false\n")
    passed("Enter starts a line, though the completion menu is open")


def check_bursts(helix: Command) -> None:
    # Two keys that changed places would give another sum, or an error.
    terms = range(1000, 1000 + BURSTS * LINES_IN_A_BURST)
    with editing(helix, "burst.hz", "?\n"):
        start_in_place_of_hole()
        for start in range(0, len(terms), LINES_IN_A_BURST):
            end = start + LINES_IN_A_BURST
            type_text("".join(f"{term} +\r" for term in terms[start:end]))
            wait_for_cursor("the burst is typed", (end + 1, 1))
        type_text("0")
        escape(closing=" INS ")
        sees("the server keeps up with bursts of keys", f"⇒ {sum(terms)}")


def check_all(helix: Command) -> None:
    check_enter_in_the_menu(helix)
    check_bursts(helix)
    check_no_drift(helix)
    for path in TYPED:
        check_program(helix, path, pauses=True)
    for path in [STYLES, *EXAMPLES]:
        check_program(helix, path, pauses=False)
    check_typing_above_other_code(helix)
