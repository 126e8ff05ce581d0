//! Reading a program from a file or standard input.

use std::{
    fs::File,
    io::Read,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result};
use filbert_ide::text::inert;
use filbert_syntax::{Encoding, MAX_SOURCE_BYTES, decode};

pub struct Input {
    /// None for standard input.
    pub path: Option<PathBuf>,
    pub name: String,
    pub text: String,
    pub encoding: Encoding,
}

impl Input {
    pub fn read(path: &Path) -> Result<Self> {
        let path = (path != Path::new("-")).then(|| path.to_owned());
        let name = path
            .as_ref()
            .map_or("-".into(), |path| inert(&path.to_string_lossy()).into_owned());
        let read = || -> Result<_> {
            let source: Box<dyn Read> = match &path {
                Some(path) => Box::new(File::open(path)?),
                None => Box::new(std::io::stdin()),
            };
            let mut bytes = Vec::new();
            source.take(MAX_SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
            Ok(decode(&bytes)?)
        };
        let (text, encoding) = read().with_context(|| {
            format!(
                "cannot read {}",
                if path.is_some() { &name } else { "standard input" }
            )
        })?;
        if encoding.is_legacy() {
            eprintln!(
                "note: {name} is not UTF-8, and is read as Windows-1252. If letters look wrong, save it as UTF-8."
            );
        }
        Ok(Self { path, name, text, encoding })
    }
}
