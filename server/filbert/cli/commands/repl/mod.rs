//! `filbert repl` builds up one program, entry by entry.
//!
//! The program always ends in an implicit hole, and each entry is put in front
//! of that hole. So an earlier hole can be filled at any time, and whatever
//! depended on it is resumed and printed again:
//!
//! ```text
//! » let y = 4 * ?k
//! y : Int = 4 * ?k:1
//! » :fill k 10
//! y : Int = 40
//! ```
//!
//! | File | Job |
//! |---|---|
//! | `prompt` | Reads the entries, from a terminal or a pipe. |
//! | `line_editor` | Lets a person edit an entry, and keeps the history. |
//! | `keyboard` | Holds the keys that are typed during a run. |
//! | `entry` | Knows when an entry is whole. |
//! | `command` | The entries that are not code, such as `:undo`. |
//! | `program` | The program so far. |
//! | `changes` | Prints what an entry has changed. |

mod changes;
mod command;
mod entry;
#[cfg(unix)]
mod keyboard;
mod line_editor;
mod program;
mod prompt;

use std::{io::Write, ops::ControlFlow};

use anyhow::Result;

use self::{
    command::{Command, HELP},
    program::GrowingProgram,
    prompt::Prompt,
};
use crate::cli::{
    exit::Exit,
    interrupt,
    output::{self, Stream, print_error},
};

/// Reads and obeys entries until the user leaves, or nobody reads the answers.
pub fn repl() -> Result<Exit> {
    let mut prompt = Prompt::open()?;
    let mut program = GrowingProgram::new()?;

    while !output::is_lost()
        && let Some(entry) = prompt.read()?
    {
        let obeyed = obey(&mut program, entry.trim());

        // Ctrl-C stops one run, and a bad entry costs only itself.
        interrupt::forget();
        match obeyed {
            Ok(ControlFlow::Continue(())) => {}
            Ok(ControlFlow::Break(())) => break,
            Err(error) => print_error(&error),
        }
    }
    Ok(Exit::Success)
}

/// Carries out a command, or adds code to the program.
fn obey(program: &mut GrowingProgram, entry: &str) -> Result<ControlFlow<()>> {
    match Command::of_entry(entry, |name| program.defines(name))? {
        None => program.append(entry)?,
        Some(Command::Help) => writeln!(Stream::Output, "{HELP}")?,
        Some(Command::Show) => program.print_text(),
        Some(Command::Holes) => program.print_holes()?,
        Some(Command::Continue) => program.continue_paused()?,
        Some(Command::Undo) => program.undo()?,
        Some(Command::Fill) => program.fill(command::parse_fill(entry)?)?,
        Some(Command::Quit) => return Ok(ControlFlow::Break(())),
    }
    Ok(ControlFlow::Continue(()))
}
