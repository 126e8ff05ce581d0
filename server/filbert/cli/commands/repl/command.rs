//! The entries of the REPL that are not code.
//!
//! A command starts with a colon. A newcomer cannot know that, so the ways of
//! other REPLs to get help and to leave work too: `help`, `exit()`, `#quit;;`.

use anyhow::{Result, bail};

use crate::cli::fills::NamedFill;

/// What `:help` prints.
pub const HELP: &str = "\
Enter a definition or an expression. An unfinished one goes on until it is whole, or a blank line.
Ctrl-C stops a run, and keeps the definitions.
  :holes           show each hole and the values at its instances
  :fill NAME EXPR  fill an earlier hole, and resume
  :continue        give paused entries more steps
  :show            print the program so far
  :undo            take back the last entry or fill
  :quit            leave, as `exit` and Ctrl-D do";

/// Something to do other than add code to the program.
#[derive(Clone, Copy)]
pub enum Command {
    Help,
    Holes,
    Fill,
    Continue,
    Show,
    Undo,
    Quit,
}

impl Command {
    /// The command that an entry gives, or None if it is code. A bare word is
    /// code if the user has defined it.
    pub fn of_entry(
        entry: &str,
        is_defined: impl Fn(&str) -> bool,
    ) -> Result<Option<Self>> {
        if let Some(command) = Self::with_colon(entry) {
            return Ok(Some(command));
        }

        // A line that starts with `::` or `: Int` may be the rest of an entry.
        let word = first_word(entry);
        if word.starts_with(':') && word != ":" && !word.starts_with("::") {
            bail!("there is no command `{word}`; enter :help for a list");
        }

        let call = entry.trim_end_matches([';', ' ']);
        let name = call.trim_end_matches("()").trim_end_matches("(0)").trim_end();
        let command = match name.trim_start_matches(['#', '.', '\\', '/']) {
            "help" => Self::Help,
            "exit" | "quit" => Self::Quit,
            _ => return Ok(None),
        };
        Ok((!is_defined(name)).then_some(command))
    }

    /// The command that a line names after a colon, if it does.
    pub fn with_colon(line: &str) -> Option<Self> {
        match first_word(line).trim_end_matches(';') {
            ":help" | ":h" | ":?" => Some(Self::Help),
            ":holes" => Some(Self::Holes),
            ":fill" => Some(Self::Fill),
            ":continue" => Some(Self::Continue),
            ":show" => Some(Self::Show),
            ":undo" => Some(Self::Undo),
            ":quit" | ":q" | ":q!" | ":exit" => Some(Self::Quit),
            _ => None,
        }
    }
}

/// Reads an entry that is `:fill NAME EXPR` or `:fill NAME=EXPR`.
pub fn parse_fill(entry: &str) -> Result<NamedFill> {
    let arguments = entry[first_word(entry).len()..].trim();
    let Some((hole, expression)) = arguments.split_once([' ', '=']) else {
        bail!("write `:fill NAME EXPR`")
    };
    Ok(NamedFill { hole: hole.into(), expression: expression.into() })
}

fn first_word(text: &str) -> &str {
    text.split_whitespace().next().unwrap_or_default()
}
