//! `filbert suggest` searches for fills of a hole that make the tests pass, and
//! prints the best of them.

use std::{
    io::{self, Write},
    path::PathBuf,
    sync::Arc,
    time::{Duration, Instant},
};

use anyhow::{Context, Result, anyhow};
use filbert_ide::{
    Analysis,
    suggest::Suggestions,
    text::{counted, inert},
};

use crate::cli::{
    exit::Exit,
    holes,
    input::InputFile,
    output::{self, Stream},
    slow::PATIENCE,
    status_line::StatusLine,
    style::{FAINT, STRONG},
};

/// How long a search takes at most by default, which is as long as in editors.
const DEFAULT_SECONDS: u64 = 5;

/// The most that `--seconds` accepts, which is also the most in editors.
const MAX_SECONDS: u64 = 600;

/// The arguments of `filbert suggest`.
#[derive(clap::Args)]
pub struct Options {
    file: PathBuf,
    /// The hole's name or number
    #[arg(long, value_name = "NAME")]
    hole: String,
    /// Print the fills as JSON
    #[arg(long)]
    json: bool,
    /// Give up after this long
    #[arg(
        long,
        default_value_t = DEFAULT_SECONDS,
        value_parser = clap::value_parser!(u64).range(1..=MAX_SECONDS)
    )]
    seconds: u64,
}

/// Searches and prints the fills. To find none is still a success.
pub fn suggest(options: &Options) -> Result<Exit> {
    let input = InputFile::read(&options.file)?;
    let analysis = Analysis::of(&input.text);
    let hole = find_hole(&analysis, &options.hole)?;
    let found = search(analysis, hole, Duration::from_secs(options.seconds))?;

    if options.json {
        output::print_json(&found)?;
    } else {
        write_suggestions(&mut Stream::Output, &found)?;
    }
    Ok(Exit::Success)
}

/// The index of the first hole of this name, which may be written with its `?`.
fn find_hole(analysis: &Analysis, name: &str) -> Result<usize> {
    let bare_name = name.trim_start_matches('?');
    let index = analysis.holes().iter().position(|hole| hole.name == bare_name);
    index.with_context(|| {
        format!("there is no hole `{name}` among [{}]", holes::list_names(analysis))
    })
}

/// Waits for a search, and meanwhile shows how many candidates it has tried.
fn search(analysis: Arc<Analysis>, hole: usize, time: Duration) -> Result<Suggestions> {
    let mut status = StatusLine::new();
    let mut note_due = Some(Instant::now() + PATIENCE);
    let should_go_on = move |tried| {
        // No candidate is tried before the program has run with the hole empty.
        if tried == 0 && note_due.take_if(|due| Instant::now() > *due).is_some() {
            output::print_note(&format!(
                "waiting for the program to finish before the search can begin, \
                 for {} at most. `filbert test` says which part is slow.",
                counted(time.as_secs(), "second")
            ));
        }
        status.show(|| format!("Searching: {}", counted(tried, "candidate")));
        true
    };
    let thread = filbert_ide::suggest::start(analysis, hole, time, should_go_on)?;
    thread.join().map_err(|_| anyhow!("the search failed"))
}

fn write_suggestions(out: &mut impl Write, found: &Suggestions) -> io::Result<()> {
    for suggestion in &found.suggestions {
        let text = inert(&suggestion.text);
        writeln!(out, "{STRONG}{text}{STRONG:#}  {FAINT}{}{FAINT:#}", suggestion.tests)?;
    }

    // A fill that passes every test speaks for itself. Anything less needs the
    // search's own account of what happened.
    let best = found.suggestions.first();
    let passes_all = best.is_some_and(|best| best.tests.passed == best.tests.total());
    if !passes_all {
        writeln!(out, "{}", inert(&found.message))?;
    }
    Ok(())
}
