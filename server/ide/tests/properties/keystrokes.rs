//! Generates typing, for the tests of incremental parsing: slips anywhere in a
//! program, or one item that is typed between two others.

use std::{fmt, ops::Range};

use filbert_ide::{TextEdit, TextRange, TextSize};

use crate::{
    generator::any_text,
    harness::Choices,
    support::{offset, range},
};

/// Tokens that open or close a form, or that need an operand.
pub const STRAYS: [&str; 12] =
    [")", "(", "in", "end", "|", "let", "=>", "\"", "}", "then", "+", "fun"];

/// What a slip may type, apart from the [`STRAYS`].
const KEYS: [&str; 18] = [
    "",
    "x",
    " ",
    "\n",
    "1",
    ";",
    "#",
    "let y = 1 in\n",
    "(*",
    "*)",
    "{",
    ",",
    "\ncase 1\n",
    "\nif ",
    "\nlet z = ",
    "\ntype ",
    ":",
    "[",
];

/// How many different keys the slips of one case use. With every kind of slip
/// in it at once, a text would be parsed whole each time.
const KEYS_PER_CASE: usize = 8;

/// How many slips and corrections one case has.
const SLIP_COUNTS: Range<usize> = 1..81;

/// How many keys of an item are typed. Most forms have opened by then.
const KEYS_OF_ITEM: usize = 120;

/// Items that could be read as one with whatever comes before them.
const AWKWARD_ENDING: &str = ";\nf(first)\n(2);\nfun x ->\nx";

/// A text, and edits that are made to it one after another.
#[derive(Clone, Debug)]
pub struct Typing {
    pub text: String,
    pub keystrokes: Vec<Keystroke>,
}

/// One edit of a [`Typing`].
#[derive(Clone, Debug)]
pub struct Keystroke {
    pub edit: TextEdit,
    /// Whether the text is parsed before the next edit arrives.
    pub is_parsed: bool,
}

impl fmt::Display for Typing {
    /// Prints the text, and then a line for each edit.
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        writeln!(out, "{}", self.text)?;
        for Keystroke { edit, is_parsed } in &self.keystrokes {
            let pause = if *is_parsed { "" } else { ", with no parse after it" };
            writeln!(out, "# {:?} becomes {:?}{pause} #", edit.range, edit.text)?;
        }
        Ok(())
    }
}

/// An edit whose range counts from the start of one line of the first text.
/// It stays on that line when shrinking drops the lines above.
struct LineEdit {
    line: usize,
    edit: TextEdit,
}

/// Generates random slips in one of the texts, and takes some of them back.
pub fn slips_in(texts: &[String], choices: &Choices) -> Typing {
    let mut lines = kept_lines(&choices.pick(texts), choices);
    let text = lines.concat();
    let all_keys = [KEYS.as_slice(), &STRAYS].concat();
    let keys: Vec<_> = (0..KEYS_PER_CASE).map(|_| choices.pick(&all_keys)).collect();

    let mut corrections = Vec::new();
    let keystrokes = choices.list("keystroke", SLIP_COUNTS, || {
        // Half the keystrokes take the latest slip back, so that the text keeps
        // some sound items to reuse.
        let corrects = choices.one_in(2);
        let LineEdit { line, edit } =
            corrections.pop_if(|_| corrects).unwrap_or_else(|| {
                let slip = slip(&lines, &keys, choices);
                corrections.push(correction_of(&slip, &lines));
                slip
            });

        let line_start = offset(lines[..line].iter().map(String::len).sum());
        lines[line].replace_range(Range::<usize>::from(edit.range), &edit.text);
        Keystroke {
            edit: TextEdit::new(edit.range + line_start, edit.text),
            is_parsed: !choices.one_in(4),
        }
    });
    Typing { text, keystrokes }
}

/// Splits a text into lines with their ends. Each may shrink to nothing.
fn kept_lines(text: &str, choices: &Choices) -> Vec<String> {
    choices.group("lines", || {
        let lines = text.split_inclusive('\n');
        lines
            .map(|line| if choices.keeps() { line.into() } else { String::new() })
            .collect()
    })
}

/// Types one of the keys, in place of a character or between two.
fn slip(lines: &[String], keys: &[&str], choices: &Choices) -> LineEdit {
    let line = choices.within(0..lines.len());
    let text = &lines[line];
    let start = text.floor_char_boundary(choices.within(0..text.len() + 1));
    let end = text.floor_char_boundary(start + choices.within(0..2));
    LineEdit {
        line,
        edit: TextEdit::new(range(start, end), choices.pick(keys)),
    }
}

/// Makes the edit that will take a slip back. The slip is not in `lines` yet.
fn correction_of(slip: &LineEdit, lines: &[String]) -> LineEdit {
    LineEdit {
        line: slip.line,
        edit: inverse(&slip.edit, &lines[slip.line]),
    }
}

/// Makes the edit that restores `text` after `edit` has been made to it.
pub fn inverse(edit: &TextEdit, text: &str) -> TextEdit {
    let typed = TextRange::at(edit.range.start(), TextSize::of(&edit.text));
    TextEdit::new(typed, &text[edit.range])
}

/// Types an item, key by key, on a blank line within a generated program. The
/// item is a line of that program, or one of `other_items`.
pub fn new_item(other_items: &[String], choices: &Choices) -> Typing {
    let program = any_text(choices);
    let mut lines = vec!["let first = 1 in"];
    lines.extend(program.lines());
    lines.push(AWKWARD_ENDING);

    let (above, below) = lines.split_at(choices.within(1..lines.len()));
    let above = above.join("\n") + "\n";
    let text = format!("{above}\n{}", below.join("\n"));

    let item = if choices.one_in(2) {
        choices.pick(other_items)
    } else {
        choices.pick(&lines).to_string()
    };
    let keys = item.char_indices().take(KEYS_OF_ITEM);
    let keystrokes = choices.group("keys", || {
        // Shrinking can stop the typing at any key.
        keys.take_while(|_| choices.keeps())
            .map(|(index, key)| Keystroke {
                edit: TextEdit::insert(offset(above.len() + index), key.to_string()),
                is_parsed: true,
            })
            .collect()
    });
    Typing { text, keystrokes }
}
