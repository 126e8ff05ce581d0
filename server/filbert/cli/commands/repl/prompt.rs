//! Reads the REPL's entries, from a person at a terminal or from a pipe.

use std::io::{self, BufRead, IsTerminal, Read, Write};

use anyhow::{Context, Result};
use filbert_syntax::{DecodeError, MAX_SOURCE_BYTES, decode};

use super::{entry::Entries, line_editor::LineEditor};
use crate::cli::{
    interrupt,
    output::{Stream, print_error, print_note},
};

/// What asks a person for an entry.
const PROMPT: &str = "» ";

/// The source of entries.
pub struct Prompt {
    /// The line editor, unless the input is piped or the terminal is too plain.
    editor: Option<LineEditor>,
    /// The input that has been read, and not yet obeyed.
    entries: Entries,
}

impl Prompt {
    /// Sets up the terminal and greets the user, if there is one.
    pub fn open() -> Result<Self> {
        let mut editor = None;
        if io::stdin().is_terminal() {
            interrupt::catch_every_press()?;
            editor = LineEditor::is_supported().then(LineEditor::open).transpose()?;
            let version = env!("CARGO_PKG_VERSION");
            writeln!(Stream::Output, "Filbert {version}. Enter :help for help.")?;
        }
        Ok(Self { editor, entries: Entries::default() })
    }

    /// The next entry, which may have several lines. None at the end of input.
    pub fn read(&mut self) -> Result<Option<String>> {
        loop {
            if let Some(entry) = self.entries.pop() {
                return Ok(Some(entry));
            }
            let has_more = self.read_more()?;

            // A Ctrl-C at the prompt is not meant for the next run.
            interrupt::forget();
            if !has_more {
                self.entries.end_entry();
                return Ok(self.entries.pop());
            }
        }
    }

    /// Adds some input to the entries, and says whether there was any.
    fn read_more(&mut self) -> Result<bool> {
        if let Some(editor) = &mut self.editor {
            let Some(text) = editor.read(PROMPT)? else { return Ok(false) };
            self.entries = Entries::of_text(&text);
            return Ok(true);
        }

        if io::stdin().is_terminal() && !self.entries.goes_on() {
            write!(Stream::Output, "{PROMPT}")?;
        }
        let Some(text) = read_lines()? else { return Ok(false) };
        for line in text.replace("\r\n", "\n").split_terminator(['\n', '\r']) {
            self.entries.add_line(line);
        }
        Ok(true)
    }
}

/// Reads a line of standard input, in any encoding that a file may have. If it
/// is no text, that is reported, and it is read as no lines at all.
fn read_lines() -> Result<Option<String>> {
    // One byte past the limit is enough to refuse a line, which may be endless.
    let mut input = io::stdin().lock().take(MAX_SOURCE_BYTES as u64 + 1);
    let mut bytes = Vec::new();
    let cannot_read = "cannot read standard input";
    if input.read_until(b'\n', &mut bytes).context(cannot_read)? == 0 {
        return Ok(None);
    }

    // UTF-16 cannot be cut at a byte. It comes from a file, so nothing is lost
    // by waiting for its end.
    if bytes.starts_with(b"\xff\xfe") || bytes.starts_with(b"\xfe\xff") {
        input.read_to_end(&mut bytes).context(cannot_read)?;
    }

    match decode(&bytes) {
        Ok((text, encoding)) => {
            if encoding.is_legacy() {
                print_note("a line is not UTF-8, and is read as Windows-1252.");
            }
            Ok(Some(text))
        }
        Err(error @ DecodeError::TooLong) => Err(error).context(cannot_read),
        Err(error) => {
            print_error(&anyhow::Error::new(error).context("a line is not kept"));
            Ok(Some(String::new()))
        }
    }
}
