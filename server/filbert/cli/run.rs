//! `filbert run`

use std::{
    io::{BufWriter, Write},
    path::PathBuf,
    sync::Arc,
};

use anyhow::{Result, bail};
use filbert_dynamics::InstanceId;
use filbert_ide::{
    Analysis, Document, Outcome, Units, actions, diagnostics,
    report::{RESULT_BYTES, Report, TestCount},
    text::{counted, cut, inert},
};

use super::{
    FAINT, OPEN, STRONG,
    evaluate::{Budget, evaluate},
    excerpts,
    input::Input,
};

const INSTANCES_SHOWN: usize = 10;
const VALUE_WIDTH: usize = 100;

#[derive(clap::Args)]
pub struct Options {
    file: PathBuf,
    /// Print the whole report as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    budget: Budget,
    /// After the run, fill the hole of this name or number, and resume
    #[arg(long, value_name = "NAME=EXPR", value_parser = parse_fill)]
    fill: Vec<(String, String)>,
}

fn parse_fill(text: &str) -> Result<(String, String), &'static str> {
    let (name, expression) = text
        .split_once('=')
        .ok_or("write the hole's name, `=`, and an expression, as in `1=x + 2`")?;
    Ok((name.trim().into(), expression.into()))
}

pub fn run(options: &Options) -> Result<bool> {
    let input = Input::read(&options.file)?;
    let (mut document, mut session) =
        (Document::new(&input.text, Units::Utf16), options.budget.session());
    let mut versions = vec![document.analyze()];
    let mut fills: Vec<_> = options.fill.iter().collect();
    while let Some(last) = versions.last().filter(|_| !fills.is_empty()) {
        versions.push(fill(&mut document, last, &mut fills)?);
    }
    let analysis = versions.pop().unwrap_or_else(|| document.analyze());
    for earlier in &versions {
        evaluate(&mut session, earlier)?;
    }
    let outcome = evaluate(&mut session, &analysis)?;

    if options.json {
        let mut out = BufWriter::new(std::io::stdout().lock());
        serde_json::to_writer(&mut out, &Report::new(&analysis, &outcome))
            .map_err(std::io::Error::from)?;
        writeln!(out).and_then(|()| out.flush())?;
    } else {
        let found =
            [diagnostics::of_text(&analysis), diagnostics::of_run(&outcome)].concat();
        excerpts::write(&mut anstream::stderr().lock(), &input.name, &analysis, &found)?;
        describe(&mut anstream::stdout().lock(), &analysis, &outcome)?;
    }
    // The process is about to end, and freeing every value would only delay that.
    std::mem::forget((outcome, session, analysis, document));
    Ok(true)
}

/// Applies the fills whose holes exist now. The others may name holes that these bring.
pub fn fill(
    document: &mut Document,
    analysis: &Analysis,
    fills: &mut Vec<&(String, String)>,
) -> Result<Arc<Analysis>> {
    let mut edits = Vec::new();
    fills.retain(|(name, text)| {
        actions::fill(analysis, name, text)
            .map(|found| edits.extend(found))
            .is_none()
    });
    if let ([], [(name, _), ..]) = (&edits[..], &fills[..]) {
        let names: Vec<_> = analysis
            .holes()
            .iter()
            .map(|hole| hole.name.as_str())
            .take(20)
            .collect();
        bail!(
            "there is no hole `{name}`; {}",
            if names.is_empty() {
                "the program has none".into()
            } else {
                format!("the holes are {}", names.join(", "))
            }
        );
    }
    edits.sort_by_key(|edit| edit.range.start());
    if edits.windows(2).any(|pair| {
        pair[0].range.end() > pair[1].range.start() || pair[0].range == pair[1].range
    }) {
        bail!("two fills are for the same hole, or for one hole inside another");
    }
    edits.iter().rev().for_each(|edit| document.edit(edit));
    Ok(document.analyze())
}

fn describe(
    out: &mut impl Write,
    analysis: &Analysis,
    outcome: &Outcome,
) -> std::io::Result<()> {
    writeln!(
        out,
        "{STRONG}{}{STRONG:#}",
        inert(&outcome.print(outcome.result(), RESULT_BYTES))
    )?;
    // The hole that ends a file of definitions is no news.
    let is_written = |hole: &usize| {
        *hole + 1 < outcome.holes.len()
            || analysis
                .program
                .items
                .last()
                .is_none_or(|last| !last.range().is_empty())
    };
    for hole in (0..outcome.holes.len()).filter(is_written) {
        writeln!(out)?;
        describe_hole(out, analysis, outcome, hole)?;
    }
    for probe in outcome.probes() {
        writeln!(
            out,
            "\n{OPEN}Probe{OPEN:#} {FAINT}line {}, {}{FAINT:#}",
            analysis.lines.line(probe.range.start()) + 1,
            counted(probe.samples.len() as u64, "sample")
        )?;
        probe
            .samples
            .iter()
            .take(10 * INSTANCES_SHOWN)
            .try_for_each(|sample| {
                writeln!(out, "  {}", inert(&outcome.print(sample, 10 * VALUE_WIDTH)))
            })?;
    }
    let tests = TestCount::of(outcome);
    if tests.total() > 0 {
        writeln!(out, "\nTests: {tests}")?;
    }
    outcome.saved_steps.map_or(Ok(()), |saved| {
        writeln!(
            out,
            "\n{FAINT}Resumed in {}, which saved {}.{FAINT:#}",
            counted(outcome.steps, "step"),
            counted(saved, "step")
        )
    })
}

pub fn describe_hole(
    out: &mut impl Write,
    analysis: &Analysis,
    outcome: &Outcome,
    hole: usize,
) -> std::io::Result<()> {
    let (named, count) =
        (&outcome.holes[hole].named, outcome.holes[hole].instance_count());
    let reached =
        if count == 0 { "not reached".into() } else { counted(count as u64, "instance") };
    let (ty, line) =
        (named.hole.ty.to_string(), analysis.lines.line(named.range.start()) + 1);
    writeln!(
        out,
        "{OPEN}Hole ?{}{OPEN:#} : {}  {FAINT}line {line}, {reached}{FAINT:#}",
        named.name,
        inert(&ty)
    )?;
    for id in (0..count.min(INSTANCES_SHOWN)).map(|index| InstanceId { hole, index }) {
        let print = |value| cut(&outcome.print(value, 4 * VALUE_WIDTH), VALUE_WIDTH);
        let content = outcome
            .content(id)
            .map(|content| format!("{{! {} !}}", print(content)));
        let bindings = outcome.bindings(id);
        let parts: Vec<_> =
            content
                .into_iter()
                .chain(bindings.iter().map(|binding| {
                    format!("{} = {}", binding.name, print(binding.value))
                }))
                .collect();
        let (label, is_long) = (
            outcome.label(id),
            parts.iter().map(|part| part.len() + 2).sum::<usize>() > VALUE_WIDTH,
        );
        let separator =
            if is_long { format!("\n    {:1$}", "", label.len()) } else { ", ".into() };
        if !parts.is_empty() {
            writeln!(out, "  {OPEN}{label}{OPEN:#}  {}", parts.join(&separator))?;
        }
    }
    if count > INSTANCES_SHOWN {
        writeln!(out, "  {FAINT}+{} more{FAINT:#}", count - INSTANCES_SHOWN)
    } else {
        Ok(())
    }
}
