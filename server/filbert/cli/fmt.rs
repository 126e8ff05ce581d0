//! `filbert fmt`

use std::{
    fs,
    io::Write,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, ensure};
use filbert_ide::TextEdit;
use filbert_syntax::parse;

use super::each_file;

#[derive(clap::Args)]
pub struct Options {
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Change nothing; list the files that would change, and exit 1 if there is one
    #[arg(long)]
    check: bool,
}

pub fn format(options: &Options) -> Result<bool> {
    each_file(&options.files, |input| {
        let file = parse(&input.text);
        if let Some(problem) = file.problems.first() {
            eprintln!(
                "note: {}: an item with a syntax error is left as it is. {}",
                input.name,
                filbert_ide::text::inert(&problem.message)
            );
        }
        let edits = filbert_ide::format::format(&file);
        let bytes = input.encoding.encode(&TextEdit::apply_all(&edits, &input.text));
        match &input.path {
            _ if options.check && !edits.is_empty() => {
                writeln!(std::io::stdout(), "{}", input.name)?
            }
            None if !options.check => std::io::stdout()
                .write_all(&bytes)
                .and_then(|()| std::io::stdout().flush())?,
            Some(path) if !edits.is_empty() => replace(path, &bytes)
                .with_context(|| format!("cannot write {}", input.name))?,
            _ => {}
        }
        Ok(edits.is_empty() || !options.check)
    })
}

/// The file has its old content or its new one, whatever happens. A link stays a link.
fn replace(path: &Path, bytes: &[u8]) -> Result<()> {
    let path = fs::canonicalize(path)?;
    let permissions = fs::metadata(&path)?.permissions();
    ensure!(!permissions.readonly(), "it is read-only");
    let mut file =
        tempfile::NamedTempFile::new_in(path.parent().context("it is not in a folder")?)?;
    file.write_all(bytes)?;
    file.as_file().set_permissions(permissions)?;
    file.as_file().sync_all()?;
    file.persist(path)?;
    Ok(())
}
