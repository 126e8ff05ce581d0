//! `filbert fmt` formats files in place, or standard input to standard output.
//! A file keeps its encoding, and [`rewrite`] keeps all else about it.

mod rewrite;

use std::{
    io::{self, IsTerminal, Write},
    path::PathBuf,
};

use anyhow::{Context, Result};
use filbert_ide::TextEdit;
use filbert_syntax::parse;

use crate::cli::{
    exit::Exit,
    input::{InputFile, for_each_file},
    output::{self, Stream, print_note},
};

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
pub fn format(options: &Options) -> Result<Exit> {
    let job = if options.check { check_file } else { format_file };
    Ok(for_each_file(&options.files, job))
}

/// Prints the file's name, and fails, if formatting would change the file.
fn check_file(input: &InputFile) -> Result<Exit> {
    if formatted_text(input) == input.text {
        return Ok(Exit::Success);
    }
    writeln!(Stream::Output, "{}", input.name)?;
    Ok(Exit::Failure)
}

fn format_file(input: &InputFile) -> Result<Exit> {
    let formatted = formatted_text(input);
    let new = input.encoding.encode(&formatted);

    match &input.path {
        // A file that is already formatted keeps its modification time.
        Some(_) if formatted == input.text => {}
        Some(path) => {
            let old = input.encoding.encode(&input.text);
            rewrite::rewrite(path, &old, &new)
                .with_context(|| format!("cannot write {}", input.name))?;
        }
        None if io::stdout().is_terminal() => output::print_source(&formatted),
        None => output::print_bytes(&new),
    }
    Ok(Exit::Success)
}

/// The text of a file when formatted. Prints a note if an item is skipped.
fn formatted_text(input: &InputFile) -> String {
    let file = parse(&input.text);
    if let Some(problem) = file.problems.first() {
        print_note(&format!(
            "{}: an item with a syntax error is left as it is. {}",
            input.name, problem.message
        ));
    }
    TextEdit::apply_all(&filbert_ide::format::format(&file), &input.text)
}
