//! `filbert suggest`

use std::{io::Write, path::PathBuf, time::Duration};

use anyhow::{Context, Result, anyhow};
use filbert_ide::{
    Analysis, suggest as search,
    text::{counted, inert},
};

use super::{FAINT, STRONG, evaluate::StatusLine, input::Input};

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
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u64).range(1..=600))]
    seconds: u64,
}

pub fn suggest(options: &Options) -> Result<bool> {
    let analysis = Analysis::of(&Input::read(&options.file)?.text);
    let names = || analysis.holes().iter().map(|hole| hole.name.as_str());
    let hole = names().position(|name| name == options.hole.trim_start_matches('?'));
    let hole = hole.with_context(|| {
        format!(
            "there is no hole `{}` among [{}]",
            options.hole,
            names().take(20).collect::<Vec<_>>().join(", ")
        )
    })?;
    let mut status = StatusLine::new();
    let report = move |tried| {
        status.show(|| format!("Searching: {}", counted(tried, "candidate")));
        true
    };
    let found =
        search::start(analysis, hole, Duration::from_secs(options.seconds), report)?
            .join()
            .map_err(|_| anyhow!("the search failed"))?;

    let mut out = anstream::stdout().lock();
    if options.json {
        writeln!(out, "{}", serde_json::to_string(&found)?)?;
        return Ok(true);
    }
    for suggestion in &found.suggestions {
        writeln!(
            out,
            "{STRONG}{}{STRONG:#}  {FAINT}{}{FAINT:#}",
            inert(&suggestion.text),
            suggestion.tests
        )?;
    }
    if found
        .suggestions
        .first()
        .is_none_or(|best| best.tests.passed < best.tests.total())
    {
        writeln!(out, "{}", inert(&found.message))?;
    }
    Ok(true)
}
