//! Measures the harm that a slip in the middle of a function does.
//!
//! Each function of each program, at the top level or in a module, is edited in
//! many ways, both as it is written and with no indentation. The test prints a
//! table of how the program fares, and fails if a share is below its bound.
//!
//! Only every seventh state is tried, or all with `FILBERT_EFFORT=7`.
//! `FILBERT_SLIPS` names a folder of other programs to measure, and
//! `FILBERT_SLIPS_SHOWN` says how many of the harmful slips to print.
#![allow(clippy::unwrap_used)]

mod edits;
mod harm;
mod subject;

use std::{collections::BTreeMap, env, fs, path::PathBuf};

use crate::{
    edits::slips_in,
    harm::{Baseline, Harm},
    subject::Subject,
};

/// The percentage of states in which every unrelated value must be intact.
const VALUES_INTACT: f64 = 99.0;

/// The percentage of states in which the function's variables must be in scope.
const VARIABLES_IN_SCOPE: f64 = 97.0;

/// The percentage of states that may have more than three new errors.
const MANY_ERRORS: f64 = 3.0;

/// One state in this many is tried, to keep the test quick. It is a prime, so
/// that it falls in step with none of the lists of slips.
const STRIDE: usize = 7;

/// How many states each row of the table needs for its shares to mean anything.
const MIN_STATES: usize = 100;

#[test]
fn a_slip_inside_a_function_does_little_harm() {
    let mut table: BTreeMap<String, Row> = BTreeMap::new();
    let mut shown = setting("FILBERT_SLIPS_SHOWN").unwrap_or(0);
    let stride = STRIDE.div_ceil(setting("FILBERT_EFFORT").unwrap_or(1).max(1));
    let mut turns = (0..stride).cycle();
    for subject in programs().iter().flat_map(|text| Subject::in_both_layouts(text)) {
        for function in subject.functions() {
            let baseline = Baseline::of(&subject, &function);
            let mut slips = slips_in(&subject, &function);
            slips.retain(|_| turns.next() == Some(0));
            for slip in slips {
                let harm = baseline.harm_of(&slip);
                if harm.is_any() && shown > 0 {
                    shown -= 1;
                    println!("=== {}: {harm:?}\n{}", slip.kind, slip.excerpt(&subject));
                }

                let place = if function.is_member { "member" } else { "top level" };
                let layout =
                    if subject.is_indented { "indented" } else { "not indented" };
                let rows =
                    [format!("in {place}, {layout}"), format!("slip: {}", slip.kind)];
                for row in rows.into_iter().chain(["all".into()]) {
                    table.entry(row).or_default().add(&harm);
                }
            }
        }
    }

    println!("{:28} states  intact  in scope  many errors  unused", "");
    for (name, row) in &table {
        println!("{name:28} {row}");
    }

    // Other programs may lack a kind of function, so they are only measured.
    if env::var_os("FILBERT_SLIPS").is_some() {
        return;
    }

    // The bounds hold for each place and layout. One kind of slip may miss
    // them.
    for (name, row) in table.iter().filter(|(name, _)| name.starts_with("in ")) {
        row.check(name);
    }
}

/// The number in the environment variable called `name`, if it is set.
fn setting(name: &str) -> Option<usize> {
    env::var(name).ok().map(|number| number.parse().unwrap())
}

/// The texts of the programs to measure.
fn programs() -> Vec<String> {
    let here = PathBuf::from(env!("CARGO_MANIFEST_DIR"));
    let folders = match env::var_os("FILBERT_SLIPS") {
        Some(folder) => vec![folder.into()],
        None => vec![here.join("../../examples"), here.join("tests/slips/programs")],
    };
    let entries = folders.into_iter().flat_map(|folder| fs::read_dir(folder).unwrap());
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "hz"));
    paths.sort();
    paths.iter().map(|path| fs::read_to_string(path).unwrap()).collect()
}

/// How many states there were, and how many did each sort of harm.
#[derive(Default)]
struct Row {
    states: usize,
    lost_values: usize,
    lost_variables: usize,
    many_errors: usize,
    called_unused: usize,
}

impl Row {
    fn add(&mut self, harm: &Harm) {
        self.states += 1;
        self.lost_values += usize::from(!harm.lost_values.is_empty());
        self.lost_variables += usize::from(!harm.lost_variables.is_empty());
        self.many_errors += usize::from(harm.has_many_errors());
        self.called_unused += usize::from(!harm.called_unused.is_empty());
    }

    fn check(&self, name: &str) {
        assert!(self.states >= MIN_STATES, "{name}: too few states");
        assert!(100.0 - self.percent(self.lost_values) >= VALUES_INTACT, "{name}");
        assert!(
            100.0 - self.percent(self.lost_variables) >= VARIABLES_IN_SCOPE,
            "{name}"
        );
        assert!(self.percent(self.many_errors) < MANY_ERRORS, "{name}");
        assert_eq!(self.called_unused, 0, "{name}");
    }

    fn percent(&self, count: usize) -> f64 {
        100.0 * count as f64 / self.states as f64
    }
}

impl std::fmt::Display for Row {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(
            out,
            "{:6} {:6.1}% {:8.1}% {:11.1}% {:7}",
            self.states,
            100.0 - self.percent(self.lost_values),
            100.0 - self.percent(self.lost_variables),
            self.percent(self.many_errors),
            self.called_unused,
        )
    }
}
