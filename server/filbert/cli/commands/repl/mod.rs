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
//! [`prompt`] reads the entries, [`entry`] knows when one is whole, [`program`]
//! holds the program so far, and [`changes`] prints what an entry has changed.

mod changes;
mod entry;
mod program;
mod prompt;

use std::{io::Write, process::ExitCode};

use anyhow::{Result, bail};

use self::{program::GrowingProgram, prompt::Prompt};
use crate::cli::{fills::NamedFill, style::print_error};

const HELP: &str = "\
Enter a definition or an expression. An unfinished one goes on until it is whole, or a blank line.
  :holes           show each hole and the values at its instances
  :fill NAME EXPR  fill an earlier hole, and resume
  :continue        give paused entries more steps
  :show            print the program so far
  :undo            take back the last entry or fill
  :quit            leave, as Ctrl-D does";

/// Reads and obeys entries until the user leaves.
pub fn repl() -> Result<ExitCode> {
    let mut prompt = Prompt::open()?;
    let mut program = GrowingProgram::new()?;

    while let Some(entry) = prompt.read()? {
        // A bad entry costs only itself.
        if let Err(error) = obey(&mut program, entry.trim()) {
            print_error(&error);
        }
    }
    Ok(ExitCode::SUCCESS)
}

/// Carries out an entry that starts with `:`, and adds any other to the
/// program.
fn obey(program: &mut GrowingProgram, entry: &str) -> Result<()> {
    let (first_word, rest) = entry.split_once(char::is_whitespace).unwrap_or((entry, ""));
    match first_word {
        "" => Ok(()),
        ":help" | ":h" => Ok(writeln!(anstream::stdout(), "{HELP}")?),
        ":show" => program.print_text(),
        ":holes" => program.print_holes(),
        ":continue" => program.continue_paused(),
        ":undo" => program.undo(),
        ":fill" => program.fill(parse_fill(rest)?),
        command if command.starts_with(':') => {
            bail!("there is no command `{command}`; enter :help for a list")
        }
        _ => program.append(entry),
    }
}

/// Reads what follows `:fill`, which is `NAME EXPR` or `NAME=EXPR`.
fn parse_fill(arguments: &str) -> Result<NamedFill> {
    let Some((hole, expression)) = arguments.trim().split_once([' ', '=']) else {
        bail!("write `:fill NAME EXPR`")
    };
    Ok(NamedFill { hole: hole.into(), expression: expression.into() })
}
