//! Lets a person at a terminal edit an entry, and keeps a history of entries.

use std::{
    borrow::Cow,
    env,
    fs::{self, File},
    io::ErrorKind,
    path::PathBuf,
};

use anyhow::{Result, anyhow};
use filbert_ide::text::is_obeyed;
use rustyline::{
    Completer, Config, Editor, Helper, Hinter,
    error::ReadlineError,
    highlight::{CmdKind, Highlighter},
    history::FileHistory,
    validate::{ValidationContext, ValidationResult, Validator},
};

use super::entry::Entries;
use crate::cli::output::print_error;

/// How many entries the history keeps: those of some weeks.
const HISTORY_ENTRIES: usize = 1000;

/// The values of `TERM` for which `rustyline` does no editing.
const PLAIN_TERMINALS: [&str; 3] = ["dumb", "cons25", "emacs"];

/// The line editor, with its history.
pub struct LineEditor {
    editor: Editor<EntryHelper, FileHistory>,
    /// The file that keeps the history, if there is a place for it.
    history_path: Option<PathBuf>,
    #[cfg(unix)]
    _keyboard: super::keyboard::HeldKeyboard,
}

impl LineEditor {
    /// Whether the terminal can move its cursor, as editing needs.
    pub fn is_supported() -> bool {
        let terminal = env::var("TERM").unwrap_or_default();
        !PLAIN_TERMINALS
            .iter()
            .any(|plain| plain.eq_ignore_ascii_case(&terminal))
    }

    /// Takes over the terminal, and loads the history.
    pub fn open() -> Result<Self> {
        // Without colours the editor would not ask for its text to be defused.
        let config = Config::builder()
            .max_history_size(HISTORY_ENTRIES)?
            .color_mode(rustyline::ColorMode::Forced)
            .build();
        let mut editor = Editor::with_config(config)?;
        editor.set_helper(Some(EntryHelper));

        let history_path = prepare_history_file();
        if let Some(path) = &history_path {
            // An unreadable history is no reason to stop.
            let _ = editor.load_history(path);
        }
        Ok(Self {
            editor,
            history_path,
            #[cfg(unix)]
            _keyboard: super::keyboard::HeldKeyboard::hold()?,
        })
    }

    /// The text that the user sends with Enter, or None after Ctrl-D.
    pub fn read(&mut self, prompt: &str) -> Result<Option<String>> {
        loop {
            match self.editor.readline(prompt) {
                Ok(text) => {
                    self.remember(&text)?;
                    return Ok(Some(text));
                }
                // Ctrl-C abandons only the entry that is being typed.
                Err(ReadlineError::Interrupted) => {}
                Err(ReadlineError::Eof) => return Ok(None),
                Err(ReadlineError::Io(error))
                    if error.kind() == ErrorKind::InvalidData =>
                {
                    print_error(&anyhow!(
                        "the terminal sent text that is not UTF-8, so that entry and \
                         whatever came with it are not kept. Set the terminal to UTF-8."
                    ));
                }
                Err(error) => return Err(error.into()),
            }
        }
    }

    /// Stores an entry before it runs, so that it outlives a kill. The file is
    /// locked meanwhile, and keeps what other REPLs have added.
    fn remember(&mut self, text: &str) -> Result<()> {
        self.editor.add_history_entry(text.trim_end())?;
        if let Some(path) = &self.history_path {
            // A read-only home keeps no history, which is no reason to stop.
            let _ = self.editor.append_history(path);
        }
        Ok(())
    }
}

/// Creates the history file if there is none, and returns its path.
fn prepare_history_file() -> Option<PathBuf> {
    // By the XDG specification, an empty or relative path counts as none.
    let chosen = env::var_os("XDG_STATE_HOME").map(PathBuf::from);
    let default = env::home_dir().map(|home| home.join(".local/state"));
    let state_home = chosen.into_iter().chain(default).find(|path| path.is_absolute())?;

    let folder = state_home.join("filbert");
    fs::create_dir_all(&folder).ok()?;

    // The editor would create the file without a lock, over that of another
    // REPL. It makes the file private before it writes to it.
    let path = folder.join("history");
    let _ = File::create_new(&path);
    Some(path)
}

/// Tells the line editor when an entry ends, and how to show it.
#[derive(Completer, Helper, Hinter)]
struct EntryHelper;

impl Validator for EntryHelper {
    fn validate(
        &self,
        context: &mut ValidationContext,
    ) -> rustyline::Result<ValidationResult> {
        if Entries::of_text(context.input()).goes_on() {
            Ok(ValidationResult::Incomplete)
        } else {
            Ok(ValidationResult::Valid(None))
        }
    }
}

/// Pasted text may hold characters that the terminal would obey. Each is shown
/// as one harmless character, so that the cursor keeps its place.
impl Highlighter for EntryHelper {
    fn highlight<'l>(&self, text: &'l str, _cursor: usize) -> Cow<'l, str> {
        text.replace(is_dangerous, "\u{fffd}").into()
    }

    fn highlight_char(&self, text: &str, _cursor: usize, _kind: CmdKind) -> bool {
        text.contains(is_dangerous)
    }
}

fn is_dangerous(c: char) -> bool {
    is_obeyed(c) && !matches!(c, '\n' | '\t')
}
