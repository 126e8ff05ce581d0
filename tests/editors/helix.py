"""Tests the shipped configuration in a real Helix, driven through tmux.

`run` starts this in a copy of the examples. Keys go in with `send-keys`, and the
screen is read with `capture-pane`. Each key is sent once, and then the test waits
until the screen shows the effect that its next key needs.
"""

import os
import re
import subprocess
import time

UNPACKED = f"{os.environ['TOOLS']}/helix/root/usr/lib"
LIBRARIES = f"{UNPACKED}/x86_64-linux-gnu"

# Wide enough for the hints of three instances on one line.
COLUMNS = 250
ROWS = 44

# How long any wait may take. Only a failure, or a very busy machine, comes near.
PATIENCE_SECONDS = 120

# tmux cannot report a change of the screen, so a wait looks this often.
POLL_SECONDS = 0.02

# The default theme draws the chosen row of a menu on white.
CHOSEN_ROW = re.compile(r"\x1b\[48;2;255;255;255m *([^\x1b\n]+)")


def tmux(*arguments):
    """Runs a command in a tmux server of this test's own, and gives its output."""
    command = ["tmux", "-u", "-S", "../tmux", *arguments]
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def start_helix(file):
    # This Helix is from a newer Debian, and needs that one's C library and loader.
    loader = f"{LIBRARIES}/ld-linux-x86-64.so.2 --library-path {LIBRARIES}"
    environment = f"COLORTERM=truecolor HELIX_RUNTIME={UNPACKED}/hx/runtime"
    command = f"{environment} {loader} {UNPACKED}/hx/hx {file}"
    tmux("new", "-d", "-x", str(COLUMNS), "-y", str(ROWS), command)


def screen():
    return tmux("capture-pane", "-p")


def coloured_screen():
    """Gives the screen with the escape sequences that colour it."""
    return tmux("capture-pane", "-p", "-e")


def wait_until(what, holds):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not holds():
        assert time.monotonic() < deadline, f"{what}:\n{screen()}"
        time.sleep(POLL_SECONDS)


def sees(what, *texts):
    """Waits until the screen shows all the texts, and logs that as a passed check."""

    def shows_all():
        shown = screen()
        return all(text in shown for text in texts)

    wait_until(what, shows_all)
    print("ok ", what)


def press(*keys):
    """Presses keys, given by tmux's names for them."""
    tmux("send-keys", *keys)


def type_text(text):
    tmux("send-keys", "-l", text)


def escape(closing):
    """Presses Escape, and waits until the text `closing` has left the screen.

    A terminal sends Alt+X as Escape and then X. So no key may follow until Helix
    has shown that it read the Escape alone.
    """
    wait_until(f"{closing} shows", lambda: closing in screen())
    press("Escape")
    wait_until(f"Escape closes {closing}", lambda: closing not in screen())


def ask_for_hints():
    """Presses a key that does no harm, since Helix asks for hints only after one."""
    press(r"\;")


def search(pattern):
    """Selects the first match of a regular expression in the file."""
    type_text(f"gg/{pattern}")
    press("Enter")


def chosen_action():
    """Gives the title that is chosen in the menu of actions, if that is open."""
    row = CHOSEN_ROW.search(coloured_screen())
    return row[1].strip() if row else None


def choose_next_action(current):
    """Moves down the menu from the title `current`, and gives the next title."""
    press("Tab")
    wait_until("the menu moves on", lambda: chosen_action() not in (None, current))
    return chosen_action()


def run_action(title):
    """Runs the code action whose title starts with `title`."""
    press("Space", "a")
    wait_until("the menu of actions opens", chosen_action)

    passed = []
    chosen = chosen_action()
    while not chosen.startswith(title):
        assert chosen not in passed, f"the action {title} is among {passed}"
        passed.append(chosen)
        chosen = choose_next_action(chosen)

    press("Enter")
    wait_until("the menu of actions closes", lambda: chosen_action() is None)


def colour_of(word):
    """Gives the colour of a word's first appearance, as `red;green;blue`."""
    foreground = r"\x1b\[38;2;([\d;]+)m"
    other_styles = r"(?:\x1b\[[\d;]*m)*"
    return re.search(foreground + other_styles + word, coloured_screen())[1]


def check_opening():
    sees("the file opens", "weighted_average")
    # Helix asks a server for nothing until it has started, which this mark shows.
    sees("the hole is marked in the gutter", "●")
    ask_for_hints()
    sees(
        "hints show each instance", '1:1 name = "Alice", hw = 88.0', '1:3 name = "Carol"'
    )

    words = ["let", '"Bob"', "76.0", "teacher"]
    assert len({colour_of(word) for word in words}) == len(words)
    print("ok  keywords, strings, numbers and comments have their own colours")


def check_typing():
    # Helix 25.01 can send edits out of order if they come close together, and then
    # the server has another text. So turn 88.0 into 58.0 with a single edit.
    search("hw=8")
    type_text(";r5")
    sees("typing changes the hints", '1:1 name = "Alice", hw = 58.0')


def check_instances():
    search(r"\?")
    press("Space", "k")
    sees("hover shows the closure", "?1 : Float", "Instance 1:1")
    escape(closing="Instance 1:1")

    run_action("Next instance")
    sees("the message carries the new instance", "Instance 1:2 (2 of 3)")
    # The hover has a full stop where the message has a colon.
    press("Space", "k")
    sees("hover follows the selection", "Instance 1:2 (2 of 3).")
    escape(closing="Instance 1:2 (2 of 3).")


def check_filling():
    run_action("Fill with midterm")
    sees("the fill is applied", "+. midterm")
    ask_for_hints()
    sees("the fill gives the result", "⇒ [1829.0, 2373.0, 2869.0]")

    run_action("Evaluate")
    sees("Evaluate shows the result", "[1829.0, 2373.0, 2869.0] : ")


def check_queries():
    search("fun ")
    type_text("mafd")
    wait_until("the function is deleted", lambda: "let weighted_average" not in screen())
    print("ok  the text object selects a whole function")

    search("students: ")
    type_text("ox")
    escape(closing=" INS ")
    sees("a new line in a list is indented", "5    x")


def main():
    start_helix("grades.hz")
    try:
        check_opening()
        check_typing()
        check_instances()
        check_filling()
        check_queries()
    finally:
        tmux("kill-server")


if __name__ == "__main__":
    main()
