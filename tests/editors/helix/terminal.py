"""Drives a real Helix through tmux.

Keys go in with `send-keys`, and the screen is read with `capture-pane`. Each key is
sent once, and then the test waits until the screen shows the effect that its next
key needs.
"""

import os
import re
import shlex
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path

# Wide enough for the hints of three instances on one line.
COLUMNS = 250
ROWS = 60

# How long any wait may take. Only a failure or a very busy machine comes near.
PATIENCE_SECONDS = 120

# tmux cannot report a change of the screen, so a wait looks this often.
POLL_SECONDS = 0.02

# The end of the status line, such as `1 sel  12:5`.
CURSOR = re.compile(r"\d+ sels? +(\d+):(\d+)")

SESSION_NUMBERS = count()

# A program and its first arguments.
Command = list[str]


def debian_helix() -> Command:
    """Gives the command for Helix 25.01, which needs a newer C library."""
    unpacked = f"{os.environ['TOOLS']}/helix/root/usr/lib"
    libraries = f"{unpacked}/x86_64-linux-gnu"
    loader = [f"{libraries}/ld-linux-x86-64.so.2", "--library-path", libraries]
    return ["env", f"HELIX_RUNTIME={unpacked}/hx/runtime", *loader, f"{unpacked}/hx/hx"]


def conda_helix() -> Command:
    """Gives the command for Helix 25.07."""
    return [f"{os.environ['TOOLS']}/helix-25.07/bin/hx"]


def tmux(*arguments: str) -> str:
    """Runs a command in this test's own tmux server, and gives its output."""
    command = ["tmux", "-u", "-f", os.devnull, "-S", "../tmux", *arguments]
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


@contextmanager
def tmux_server() -> Iterator[None]:
    tmux("start-server", ";", "set", "-g", "exit-empty", "off")
    try:
        yield
    finally:
        tmux("kill-server")


@contextmanager
def editing(helix: Command, file: str, text: str | None = None) -> Iterator[None]:
    """Runs the command `helix` on a file, first writing any `text` to it."""
    if text is not None:
        Path(file).write_text(text)
    session = f"helix-{next(SESSION_NUMBERS)}"
    command = shlex.join(["env", "COLORTERM=truecolor", *helix, file])
    tmux("new", "-d", "-s", session, "-x", str(COLUMNS), "-y", str(ROWS), command)
    try:
        wait_for_text(" NOR ")
        yield
    finally:
        tmux("kill-session", "-t", session)


def screen() -> str:
    return tmux("capture-pane", "-p")


def coloured_screen() -> str:
    """Gives the screen with the escape sequences that colour it."""
    return tmux("capture-pane", "-p", "-e")


def cursor() -> tuple[int, int]:
    """Gives the cursor's line and column, from 1, or zeros while hidden."""
    found = CURSOR.search(screen())
    return (int(found[1]), int(found[2])) if found else (0, 0)


def wait_until(what: str, holds: Callable[[], object]) -> None:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not holds():
        assert time.monotonic() < deadline, f"{what}:\n{screen()}"
        time.sleep(POLL_SECONDS)


def wait_for_text(text: str) -> None:
    wait_until(f"{text} shows", lambda: text in screen())


def wait_for_cursor(what: str, place: tuple[int, int]) -> None:
    wait_until(what, lambda: cursor() == place)


def wait_for_server() -> None:
    """Waits for a hole's mark, as Helix asks nothing of a starting server."""
    wait_for_text("●")


def passed(what: str) -> None:
    print("ok ", what, flush=True)


def sees(what: str, *texts: str) -> None:
    """Waits until the screen shows all the texts, and logs a passed check."""

    def shows_all() -> bool:
        shown = screen()
        return all(text in shown for text in texts)

    wait_until(what, shows_all)
    passed(what)


def press(*keys: str) -> None:
    """Presses keys, given by tmux's names for them."""
    tmux("send-keys", *keys)


def type_text(text: str) -> None:
    # As text, a last `;` would end tmux's command.
    tmux("send-keys", "-H", *(f"{byte:x}" for byte in text.encode()))


def escape(closing: str) -> None:
    """Presses Escape, and waits until the text `closing` has left the screen.

    A terminal sends Alt+X as Escape and then X. So no key may follow until Helix
    has shown that it read the Escape alone.
    """
    wait_for_text(closing)
    press("Escape")
    wait_until(f"Escape closes {closing}", lambda: closing not in screen())


def saved_text(file: str) -> str:
    """Saves the file from normal mode, and gives its text."""
    type_text(":w\r")
    wait_for_text(f"'{file}' written")
    return Path(file).read_text()
