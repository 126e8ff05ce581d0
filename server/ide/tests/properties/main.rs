//! Seeded property tests. `FILBERT_EFFORT=100` runs a hundred times as many cases.
#![allow(clippy::unwrap_used)]

mod continuity;
mod editing;
mod fills;
mod formatting;
mod generator;
mod machine;
mod theorems;

use std::sync::Arc;

use filbert_ide::{
    Analysis, Limits, Outcome, Session,
    diagnostics::{self, Severity},
    report::Report,
};

const LIMITS: Limits = Limits {
    steps: Some(2_000_000),
    memory: 256 << 20,
    goes_ahead: false,
};

/// Runs a property for each seed. It gives a complaint, of which the shortest is shown.
fn for_all(
    cases: u64,
    mut property: impl FnMut(&mut fastrand::Rng) -> Result<(), String>,
) {
    let effort = std::env::var("FILBERT_EFFORT")
        .map_or(1, |effort| effort.parse().expect("a whole number"));
    let run = |seed| Some((seed, property(&mut fastrand::Rng::with_seed(seed)).err()?));
    let failures: Vec<_> = (0..cases * effort).filter_map(run).take(60).collect();
    if let Some((seed, complaint)) = failures.iter().min_by_key(|failure| failure.1.len())
    {
        panic!("{} failed; seed {seed}:\n{complaint}", failures.len());
    }
}

macro_rules! ensure {
    ($holds:expr, $($complaint:tt)*) => {
        if !$holds {
            return Err(format!($($complaint)*));
        }
    };
}
use ensure;

fn run(text: &str) -> (Arc<Analysis>, Outcome) {
    let (analysis, mut session) = (Analysis::of(text), Session::new(LIMITS));
    session.load(analysis.program.clone());
    (analysis, session.finish().unwrap())
}

fn errors(analysis: &Analysis) -> Vec<String> {
    diagnostics::of_text(analysis)
        .into_iter()
        .filter(|found| found.severity == Severity::Error)
        .map(|found| found.message)
        .collect()
}

/// The part of a report that must not depend on how it was computed. None if an item is paused.
fn meaning(analysis: &Analysis, outcome: &Outcome) -> Option<serde_json::Value> {
    let report = Report {
        steps: 0,
        evaluation: "",
        ..Report::new(analysis, outcome)
    };
    (report.status != "paused").then(|| serde_json::to_value(report).unwrap())
}

/// The first place where two reports differ.
fn difference(left: &serde_json::Value, right: &serde_json::Value) -> Option<String> {
    use serde_json::Value::{Array, Object};
    match (left, right) {
        _ if left == right => None,
        (Object(left), Object(right)) => left.iter().find_map(|(key, value)| {
            Some(format!(".{key}{}", difference(value, &right[key])?))
        }),
        (Array(left), Array(right)) if left.len() == right.len() => (0..left.len())
            .find_map(|index| {
                Some(format!("[{index}]{}", difference(&left[index], &right[index])?))
            }),
        _ => Some(format!(":\n  {left}\n  {right}")),
    }
}

fn examples() -> Vec<String> {
    let mut paths: Vec<_> =
        std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples"))
            .unwrap()
            .map(|entry| entry.unwrap().path())
            .collect();
    paths.sort();
    paths
        .iter()
        .map(|path| std::fs::read_to_string(path).unwrap())
        .collect()
}
