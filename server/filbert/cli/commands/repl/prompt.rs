//! Reads the REPL's entries, with line editing and a history.

use std::{io::IsTerminal, path::PathBuf};

use anyhow::Result;
use rustyline::{
    Completer, Editor, Helper, Highlighter, Hinter,
    error::ReadlineError,
    history::FileHistory,
    validate::{ValidationContext, ValidationResult, Validator},
};

use super::entry;

/// The source of entries: a person at a terminal, or else piped input.
pub struct Prompt {
    editor: Editor<EntryValidator, FileHistory>,
    /// The file that keeps the history. None if the input is piped, or if there
    /// is no place for the file.
    history_path: Option<PathBuf>,
}

impl Prompt {
    /// Sets up the line editor, and greets the user if there is one.
    pub fn open() -> Result<Self> {
        let mut editor = Editor::new()?;
        editor.set_helper(Some(EntryValidator));

        let is_interactive = std::io::stdin().is_terminal();
        let history_path = prepare_history_path().filter(|_| is_interactive);
        if is_interactive {
            println!("Filbert {}. Enter :help for help.", env!("CARGO_PKG_VERSION"));
        }

        if let Some(path) = &history_path {
            // The first time, there is no history to load.
            let _ = editor.load_history(path);
        }
        Ok(Self { editor, history_path })
    }

    /// The next entry, which may have several lines. None once the user leaves.
    pub fn read(&mut self) -> Result<Option<String>> {
        loop {
            match self.editor.readline("» ") {
                Ok(entry) if matches!(entry.trim(), ":quit" | ":q") => return Ok(None),
                Ok(entry) => {
                    self.remember(&entry)?;
                    return Ok(Some(entry));
                }
                // Ctrl-C abandons only the entry that is being typed.
                Err(ReadlineError::Interrupted) => {}
                Err(ReadlineError::Eof) => return Ok(None),
                Err(error) => return Err(error.into()),
            }
        }
    }

    fn remember(&mut self, entry: &str) -> Result<()> {
        self.editor.add_history_entry(entry.trim_end())?;
        if let Some(path) = &self.history_path {
            // A read-only home keeps no history, which is no reason to stop.
            let _ = self.editor.append_history(path);
        }
        Ok(())
    }
}

/// Creates the folder of the history file, and returns the file's path.
fn prepare_history_path() -> Option<PathBuf> {
    let state_home = match std::env::var_os("XDG_STATE_HOME") {
        Some(path) => PathBuf::from(path),
        None => std::env::home_dir()?.join(".local/state"),
    };
    let folder = state_home.join("filbert");
    std::fs::create_dir_all(&folder).ok()?;
    Some(folder.join("history"))
}

/// Tells the line editor whether Enter ends the entry or starts another line.
#[derive(Completer, Helper, Highlighter, Hinter)]
struct EntryValidator;

impl Validator for EntryValidator {
    fn validate(
        &self,
        context: &mut ValidationContext,
    ) -> rustyline::Result<ValidationResult> {
        if entry::is_whole(context.input()) {
            Ok(ValidationResult::Valid(None))
        } else {
            Ok(ValidationResult::Incomplete)
        }
    }
}
