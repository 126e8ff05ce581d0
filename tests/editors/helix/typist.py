"""Types programs key by key, as the manual tells a user to.

The typist never types a line's leading blanks. Where Helix has guessed them
wrong it presses Backspace or Tab, and notes the line.
"""

import re
import time

from terminal import (
    POLL_SECONDS,
    cursor,
    press,
    screen,
    type_text,
    wait_for_cursor,
    wait_until,
)

INDENT_WIDTH = 2

# The longest pause after a word. Helix asks for completions after 250 ms.
PAUSE_SECONDS = 0.6

# After this word the typist waits for the menu however long that takes. So on a
# busy machine too, each program meets an open menu.
WORD_WITH_MENU = "fun"

# A row of the completion menu ends in the kind of its entry.
MENU_ROW = re.compile(r"\w +(keyword|variable|function|constructor|field|class)\b")

# Helix offers no completions for a single letter.
WORD_TO_COMPLETE = re.compile(r"[A-Za-z]\w+")


def is_menu_open() -> bool:
    return MENU_ROW.search(screen()) is not None


def indent_of(line: str) -> int:
    return len(line) - len(line.lstrip())


def pause_after(word: str) -> None:
    """Gives the completion menu its chance to open."""
    if word == WORD_WITH_MENU:
        wait_until(f"the menu opens at `{word}`", is_menu_open)
        return
    deadline = time.monotonic() + PAUSE_SECONDS
    while time.monotonic() < deadline and not is_menu_open():
        time.sleep(POLL_SECONDS)


class Typist:
    """Types from the start of a file, in insert mode.

    A typist that `pauses` waits after each word, so that its next key meets the
    completion menu. Otherwise the keys of a line come in one burst.
    """

    def __init__(self, pauses: bool) -> None:
        self.pauses = pauses
        # The line that is being typed, from 1.
        self.line_number = 1
        # Each line whose indentation was wrong, with the keys that mended it.
        self.corrections: list[tuple[str, ...]] = []
        # The brackets that Helix has closed, innermost last. Each is true if
        # Helix put the closer on a line of its own.
        self.brackets: list[bool] = []

    def type_program(self, text: str) -> None:
        first, *rest = text.splitlines()
        self.type_line(first)
        for line in rest:
            self.line_number += 1
            if line.lstrip().startswith(tuple(")]}")) and self.brackets[-1]:
                self.go_to_closer(line)
            else:
                self.open_line(line)
            self.type_line(line)

    def type_line(self, line: str) -> None:
        if not line:
            return
        if self.pauses:
            self.type_with_pauses(line)
        else:
            type_text(line.lstrip())
        self.wait_for_column(line, len(line))
        self.follow_brackets(line)

    def type_with_pauses(self, line: str) -> None:
        words = {word.end(): word[0] for word in WORD_TO_COMPLETE.finditer(line)}
        for column in range(indent_of(line) + 1, len(line) + 1):
            type_text(line[column - 1])
            if column in words:
                self.wait_for_column(line, column)
                pause_after(words[column])

    def wait_for_column(self, line: str, column: int) -> None:
        """Waits until the cursor is `column` characters into `line`."""
        place = (self.line_number, column + 1)
        wait_for_cursor(f"the cursor is at {place}, in `{line}`", place)

    def follow_brackets(self, line: str) -> None:
        for index, key in enumerate(line):
            if key in "([{":
                self.brackets.append(index == len(line) - 1)
            elif key in ")]}":
                self.brackets.pop()

    def open_line(self, line: str) -> None:
        """Presses Enter, and gets the cursor to where `line` starts."""
        press("Enter")
        wait_until("Enter opens a line", lambda: cursor()[0] == self.line_number)
        if not line:
            return

        guessed_indent = cursor()[1] - 1
        levels = (indent_of(line) - guessed_indent) // INDENT_WIDTH
        keys = ["Tab"] * levels + ["BSpace"] * -levels
        if keys:
            self.corrections.append((line.strip(), *keys))
            press(*keys)
        self.wait_for_column(line, indent_of(line))

    def go_to_closer(self, line: str) -> None:
        """Moves to the closer that starts the next line, to type over it."""
        # Down would move in the completion menu, if that is open.
        press(*["Right"] * (1 + indent_of(line)))
        self.wait_for_column(line, indent_of(line))
