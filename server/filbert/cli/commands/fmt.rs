//! `filbert fmt` formats files in place, or standard input to standard output.
//! A file keeps its encoding.

use std::{
    fs,
    io::Write,
    path::{Path, PathBuf},
    process::ExitCode,
};

use anyhow::{Context, Result, ensure};
use filbert_ide::{TextEdit, text::inert};
use filbert_syntax::parse;

use crate::cli::input::{InputFile, for_each_file};

/// The arguments of `filbert fmt`.
#[derive(clap::Args)]
pub struct Options {
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Change nothing; list the files that would change, and exit 1 if there is
    /// one
    #[arg(long)]
    check: bool,
}

/// Formats each file, or with `--check` lists those that need it.
pub fn format(options: &Options) -> Result<ExitCode> {
    let job = if options.check { check_file } else { format_file };
    for_each_file(&options.files, job)
}

/// Prints the file's name, and fails, if formatting would change the file.
fn check_file(input: &InputFile) -> Result<ExitCode> {
    if formatting_edits(input).is_empty() {
        return Ok(ExitCode::SUCCESS);
    }
    writeln!(std::io::stdout(), "{}", input.name)?;
    Ok(ExitCode::FAILURE)
}

fn format_file(input: &InputFile) -> Result<ExitCode> {
    let edits = formatting_edits(input);
    let formatted = TextEdit::apply_all(&edits, &input.text);
    let bytes = input.encoding.encode(&formatted);

    match &input.path {
        // A file that is already formatted keeps its modification time.
        Some(_) if edits.is_empty() => {}
        Some(path) => replace_file(path, &bytes)
            .with_context(|| format!("cannot write {}", input.name))?,
        None => {
            let mut out = std::io::stdout();
            out.write_all(&bytes)?;
            out.flush()?;
        }
    }
    Ok(ExitCode::SUCCESS)
}

/// The edits that format a file. Prints a note if they have to skip an item.
fn formatting_edits(input: &InputFile) -> Vec<TextEdit> {
    let file = parse(&input.text);
    if let Some(problem) = file.problems.first() {
        eprintln!(
            "note: {}: an item with a syntax error is left as it is. {}",
            input.name,
            inert(&problem.message)
        );
    }
    filbert_ide::format::format(&file)
}

/// Replaces a file's content atomically: whatever happens, the file has either
/// all of its old content or all of the new.
fn replace_file(path: &Path, bytes: &[u8]) -> Result<()> {
    // A symbolic link must stay a link, so it is its target that is replaced.
    let path = fs::canonicalize(path)?;

    // A rename would succeed even over a read-only file.
    let permissions = fs::metadata(&path)?.permissions();
    ensure!(!permissions.readonly(), "it is read-only");

    // A rename is atomic only within one file system, so the new file is
    // written beside the old one.
    let folder = path.parent().context("it is not in a folder")?;
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    file.write_all(bytes)?;
    file.as_file().set_permissions(permissions)?;
    file.as_file().sync_all()?;
    file.persist(path)?;
    Ok(())
}
