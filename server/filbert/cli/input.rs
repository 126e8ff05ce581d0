//! Reads programs from files, or from standard input for the path `-`.

use std::{
    borrow::Cow,
    fs::File,
    io::Read,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result};
use filbert_ide::text::inert;
use filbert_syntax::{Encoding, MAX_SOURCE_BYTES, decode};

use super::{exit::Exit, interrupt, output::print_note};

/// The text of a program, and where it came from.
pub struct InputFile {
    /// The file's path, or None for standard input.
    pub path: Option<PathBuf>,
    /// The path as messages show it, with control characters spelled out.
    pub name: String,
    pub text: String,
    /// How the text was stored, so that `fmt` can store it the same way.
    pub encoding: Encoding,
}

impl InputFile {
    /// Reads and decodes a file, with a note if its encoding is only a guess.
    pub fn read(path: &Path) -> Result<Self> {
        let input = if path == Path::new("-") {
            Self::read_stdin()?
        } else {
            Self::read_path(path)?
        };

        if input.encoding.is_legacy() {
            print_note(&format!(
                "{} is not UTF-8, and is read as Windows-1252. \
                 If letters look wrong, save it as UTF-8.",
                input.name
            ));
        }
        Ok(input)
    }

    /// The path as it was given, for JSON, which has its own escapes.
    pub fn exact_name(&self) -> Cow<'_, str> {
        self.path.as_deref().map_or("-".into(), Path::to_string_lossy)
    }

    fn read_stdin() -> Result<Self> {
        let (text, encoding) =
            read_text(std::io::stdin()).context("cannot read standard input")?;
        Ok(Self { path: None, name: "-".into(), text, encoding })
    }

    fn read_path(path: &Path) -> Result<Self> {
        let name = inert(&path.to_string_lossy()).into_owned();
        let cannot_read = || format!("cannot read {name}");
        let file = File::open(path).with_context(cannot_read)?;
        let (text, encoding) = read_text(file).with_context(cannot_read)?;
        Ok(Self { path: Some(path.to_owned()), name, text, encoding })
    }
}

fn read_text(source: impl Read) -> Result<(String, Encoding)> {
    // One byte past the limit is enough for `decode` to refuse the text, and
    // the source may be endless.
    let mut bytes = Vec::new();
    source.take(MAX_SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(decode(&bytes)?)
}

/// Reads each file and does a job on it, and gives the worst exit status. An
/// error in one file does not keep the others from their turn.
pub fn for_each_file(
    paths: &[PathBuf],
    mut job: impl FnMut(&InputFile) -> Result<Exit>,
) -> Exit {
    paths
        .iter()
        .take_while(|_| !interrupt::is_pressed())
        .map(|path| Exit::of(InputFile::read(path).and_then(|input| job(&input))))
        .fold(Exit::Success, Exit::max)
}
