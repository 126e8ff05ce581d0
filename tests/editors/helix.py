"""The shipped configuration in a real Helix, driven through tmux."""

import os
import re
import subprocess
import time

UNPACKED = f"{os.environ['TOOLS']}/helix/root/usr/lib"
LIBRARIES = f"{UNPACKED}/x86_64-linux-gnu"


def tmux(*arguments):
    command = ["tmux", "-u", "-S", "../tmux", *arguments]
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def keys(*names):
    for name in names:
        tmux("send-keys", name)
        time.sleep(0.15)


def sees(what, *needles, nudge=()):
    deadline = time.monotonic() + 30
    while not all(needle in tmux("capture-pane", "-p") for needle in needles):
        assert time.monotonic() < deadline, f"{what}:\n{tmux('capture-pane', '-p')}"
        keys(*nudge)
        time.sleep(0.4)
    print("ok ", what)


def search(pattern):
    keys("g", "g", "/", pattern, "Enter")


def act(title, first="Fill"):
    """Moves down the menu of code actions until the highlighted one has this title."""
    keys("Space", "a")
    sees("the menu of actions opens", first)
    for _ in range(40):
        rows = tmux("capture-pane", "-p", "-e").splitlines()
        if any(re.search(rf"\x1b\[48;2;255;255;255m\s*{re.escape(title)}", row) for row in rows):
            return keys("Enter")
        keys("Tab")
    raise AssertionError(f"no action {title}:\n{tmux('capture-pane', '-p', '-e')}")


def colour_of(word):
    return re.search(rf"\x1b\[38;2;([\d;]+)m(?:\x1b\[[\d;]*m)*{word}", tmux("capture-pane", "-p", "-e"))[1]


helix = f"{LIBRARIES}/ld-linux-x86-64.so.2 --library-path {LIBRARIES} {UNPACKED}/hx/hx"
tmux("new", "-d", "-x", "250", "-y", "44", f"COLORTERM=truecolor HELIX_RUNTIME={UNPACKED}/hx/runtime {helix} grades.hz")
try:
    sees("the file opens", "weighted_average")
    sees("hints show each instance", '1:1 name = "Alice", hw = 88.0', '1:3 name = "Carol"', nudge=["i", "Space", "BSpace", "Escape"])
    assert len({colour_of(word) for word in ("let", '"Bob"', "76.0", "teacher")}) == 4
    print("ok  keywords, strings, numbers and comments have their own colours")

    search(r"88\.0")
    keys("c", "50.0", "Escape")
    sees("typing changes the hints", '1:1 name = "Alice", hw = 50.0')
    search(r"\?")
    keys("Space", "k")
    sees("hover shows the closure", "?1 : Float", "Instance 1:1")
    keys("Escape")
    act("Next instance")
    sees("the message carries the new instance", "Instance 1:2 (2 of 3)")
    keys("Space", "k")
    sees("hover follows the selection", "Instance 1:2 (2 of 3).")
    keys("Escape")
    act("Fill with midterm")
    sees("the fill gives the result", "⇒ [1589.0, 2373.0, 2869.0]", nudge=[r"\;"])
    act("Evaluate", first="Evaluate")
    sees("Evaluate shows the result", "[1589.0, 2373.0, 2869.0] : ")

    search("fun ")
    keys("m", "a", "f", "d")
    assert "let weighted_average" not in tmux("capture-pane", "-p")
    print("ok  the text object selects a whole function")
    search("students: ")
    keys("o", "x", "Escape")
    sees("a new line in a list is indented", "5    x")
finally:
    tmux("kill-server")
