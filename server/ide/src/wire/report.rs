//! The report that `filbert run --json` prints and `filbert/report` returns.
//!
//! It is all that is known of one evaluated program, with values and types as
//! text. Long values and long lists are cut, since a short program may compute
//! a great deal.

use filbert_dynamics::{Binding, InstanceId, Outcome, Status};
use filbert_statics::TypeScopes;
use filbert_syntax::TextSize;
use serde::Serialize;

use super::spelling::{hole_kind_name, status_name};
pub use crate::live::TestCount;
use crate::{
    document::{Analysis, Span},
    features::diagnostics::{self, Diagnostic, Phase, Severity},
};

/// About how many bytes of the program's result are printed.
pub const RESULT_BYTES: usize = 1_000_000;

/// How many bytes of a top-level variable's value are printed. A report has one
/// result but may have many variables, so each gets less room.
const DEFINITION_BYTES: usize = 10_000;

/// How many bytes are printed of a value in a closure, or of a probe's sample.
/// Each hole or probe may list many, so they get the least room.
const SAMPLE_BYTES: usize = 2_000;

/// How many instances of each hole are listed. A loop may make millions.
const INSTANCES_LISTED: usize = 100;

/// How many samples of each probe are listed.
const SAMPLES_LISTED: usize = 100;

/// All that is known of one evaluated program.
#[derive(Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Report {
    /// `value`, `indeterminate`, or `paused` if any item is.
    pub status: &'static str,
    /// The static type of the result.
    #[serde(rename = "type")]
    pub ty: String,
    /// The result, as Hazel.
    pub result: String,
    /// The top-level variables, in source order.
    pub bindings: Vec<Variable>,
    /// The holes, in source order.
    pub holes: Vec<Hole>,
    /// How many tests have each verdict.
    pub tests: TestCount,
    /// The probes that evaluation reached, in source order.
    pub probes: Vec<Probe>,
    /// The diagnostics of the text, and then those of the run.
    pub diagnostics: Vec<Message>,
    /// `resumed` if evaluation took over work from an earlier version of the
    /// text, and otherwise `fresh`.
    pub evaluation: &'static str,
    /// The steps taken for this version alone.
    pub steps: u64,
}

/// A variable with its value.
#[derive(Debug, PartialEq, Serialize)]
pub struct Variable {
    /// The variable's name.
    pub name: &'static str,
    /// Its static type.
    #[serde(rename = "type")]
    pub ty: String,
    /// Its value, as Hazel.
    pub value: String,
}

/// A hole with its instances.
#[derive(Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Hole {
    /// The hole's name or number, without the `?`.
    pub name: String,
    /// `empty`, `nonEmpty` or `unbound`.
    pub kind: &'static str,
    /// The type that is expected of it.
    #[serde(rename = "type")]
    pub ty: String,
    /// Its place in the text.
    pub range: Span,
    /// How many instances it has, listed or not.
    pub instance_count: usize,
    /// Its first instances.
    pub instances: Vec<Instance>,
}

/// One time that evaluation reached a hole.
#[derive(Debug, PartialEq, Serialize)]
pub struct Instance {
    /// The instance's label, such as `1:2`.
    pub id: String,
    /// The closures through which it is reached, outermost first.
    pub path: Vec<PathStep>,
    /// The local variables of its closure, in binding order.
    pub bindings: Vec<Variable>,
}

/// A closure on the way to an instance.
#[derive(Debug, PartialEq, Serialize)]
pub struct PathStep {
    /// The label of the instance whose closure it is.
    pub instance: String,
    /// The variable of that closure whose value holds the next instance.
    pub variable: &'static str,
}

/// A probe with the values that it saw.
#[derive(Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Probe {
    /// The probe's place in the text.
    pub range: Span,
    /// How many values it saw, listed or not.
    pub sample_count: usize,
    /// The first values that it saw, as Hazel.
    pub samples: Vec<String>,
}

/// A [`Diagnostic`], with its range in lines and columns.
#[derive(Debug, PartialEq, Serialize)]
pub struct Message {
    /// How much it matters.
    pub severity: Severity,
    /// Which phase found it.
    pub phase: Phase,
    /// A stable name for its kind, such as `failed-cast`.
    pub code: &'static str,
    /// Plain text on one line, in which backticks mark code.
    pub message: String,
    /// The part of the text that it is about.
    pub range: Span,
}

impl Report {
    /// Makes the report of an analysed text and its outcome.
    pub fn new(analysis: &Analysis, outcome: &Outcome) -> Self {
        // The variables are listed together, so one scope names all their
        // types.
        let scopes = TypeScopes::new(&analysis.program);
        let end = analysis.program.items[analysis.result_item()].start;
        let bindings = (0..analysis.program.items.len())
            .flat_map(|item| outcome.definitions(item))
            .map(|binding| {
                Variable::new(outcome, &scopes, end, binding, DEFINITION_BYTES)
            });
        let holes = (0..outcome.holes.len())
            .map(|hole| Hole::new(analysis, outcome, &scopes, hole));
        let probes = outcome
            .probes()
            .into_iter()
            .map(|probe| Probe::new(analysis, outcome, &probe));
        let messages = diagnostics::of_text(analysis)
            .into_iter()
            .chain(diagnostics::of_intended_run(analysis, outcome))
            .map(|diagnostic| Message::new(analysis, diagnostic));

        // A report lists the hole after a final `;`, which a script may fill,
        // so that hole is its result.
        let status = match outcome.status() {
            Status::Value if analysis.program.ends_in_cell() => Status::Indeterminate,
            status => status,
        };

        Self {
            status: status_name(status),
            ty: analysis.program.ty().to_string(),
            result: outcome.print(outcome.last_value(), RESULT_BYTES),
            bindings: bindings.collect(),
            holes: holes.collect(),
            tests: TestCount::of(outcome),
            probes: probes.collect(),
            diagnostics: messages.collect(),
            evaluation: if outcome.saved_steps.is_some() { "resumed" } else { "fresh" },
            steps: outcome.steps,
        }
    }
}

impl Variable {
    /// A variable as it is seen from `offset`.
    fn new(
        outcome: &Outcome,
        scopes: &TypeScopes,
        offset: TextSize,
        binding: Binding,
        max_bytes: usize,
    ) -> Self {
        Self {
            name: binding.name.as_str(),
            ty: scopes.shown(binding.ty, offset).to_string(),
            value: outcome.print(binding.value, max_bytes),
        }
    }
}

impl Hole {
    fn new(
        analysis: &Analysis,
        outcome: &Outcome,
        scopes: &TypeScopes,
        hole: usize,
    ) -> Self {
        let named = &outcome.holes[hole].named;
        let instance_count = outcome.holes[hole].instance_count();
        let instances = (0..instance_count.min(INSTANCES_LISTED))
            .map(|index| Instance::new(outcome, scopes, InstanceId { hole, index }));
        Self {
            name: named.name.clone(),
            kind: hole_kind_name(named.hole.kind),
            ty: scopes.shown(&named.hole.ty, named.range.start()).to_string(),
            range: analysis.lines.span(named.range),
            instance_count,
            instances: instances.collect(),
        }
    }
}

impl Instance {
    fn new(outcome: &Outcome, scopes: &TypeScopes, id: InstanceId) -> Self {
        let offset = outcome.holes[id.hole].named.range.start();
        let path = outcome.path(id).into_iter().map(|(holder, variable)| PathStep {
            instance: outcome.label(holder),
            variable: variable.as_str(),
        });
        let bindings = outcome
            .bindings(id)
            .into_iter()
            .map(|binding| Variable::new(outcome, scopes, offset, binding, SAMPLE_BYTES));
        Self {
            id: outcome.label(id),
            path: path.collect(),
            bindings: bindings.collect(),
        }
    }
}

impl Probe {
    fn new(
        analysis: &Analysis,
        outcome: &Outcome,
        probe: &filbert_dynamics::Probe,
    ) -> Self {
        let listed = probe.samples.iter().take(SAMPLES_LISTED);
        Self {
            range: analysis.lines.span(probe.range),
            sample_count: probe.samples.len(),
            samples: listed.map(|sample| outcome.print(sample, SAMPLE_BYTES)).collect(),
        }
    }
}

impl Message {
    /// Puts a diagnostic of an analysed text into lines and columns.
    pub fn new(analysis: &Analysis, diagnostic: Diagnostic) -> Self {
        let Diagnostic { range, severity, phase, code, message } = diagnostic;
        Self {
            severity,
            phase,
            code,
            message,
            range: analysis.lines.span(range),
        }
    }
}
