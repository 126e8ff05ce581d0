//! The report that `filbert run --json` prints and `filbert/report` returns.

use filbert_dynamics::{Binding, InstanceId, Outcome, Status};
use filbert_statics::core::HoleKind;
use serde::Serialize;

pub use crate::live::TestCount;
use crate::{
    document::{Analysis, Span},
    features::diagnostics::{self, Diagnostic, Phase, Severity},
};

pub const RESULT_BYTES: usize = 1_000_000;
const BINDING_BYTES: usize = 10_000;
const CLOSURE_BYTES: usize = 2_000;
const INSTANCES_LISTED: usize = 100;
const SAMPLES_LISTED: usize = 100;

#[derive(Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Report {
    pub status: &'static str,
    #[serde(rename = "type")]
    pub ty: String,
    pub result: String,
    pub bindings: Vec<Variable>,
    pub holes: Vec<Hole>,
    pub tests: TestCount,
    pub probes: Vec<Probe>,
    pub diagnostics: Vec<Message>,
    pub evaluation: &'static str,
    pub steps: u64,
}

#[derive(Debug, PartialEq, Serialize)]
pub struct Variable {
    pub name: &'static str,
    #[serde(rename = "type")]
    pub ty: String,
    pub value: String,
}

#[derive(Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Hole {
    pub name: String,
    pub kind: &'static str,
    #[serde(rename = "type")]
    pub ty: String,
    pub range: Span,
    pub instance_count: usize,
    pub instances: Vec<Instance>,
}

#[derive(Debug, PartialEq, Serialize)]
pub struct Instance {
    pub id: String,
    pub path: Vec<PathStep>,
    pub bindings: Vec<Variable>,
}

#[derive(Debug, PartialEq, Serialize)]
pub struct PathStep {
    pub instance: String,
    pub variable: &'static str,
}

#[derive(Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Probe {
    pub range: Span,
    pub sample_count: usize,
    pub samples: Vec<String>,
}

#[derive(Debug, PartialEq, Serialize)]
pub struct Message {
    pub severity: Severity,
    pub phase: Phase,
    pub code: &'static str,
    pub message: String,
    pub range: Span,
}

impl Report {
    pub fn new(analysis: &Analysis, outcome: &Outcome) -> Self {
        let variable = |binding: Binding, bytes| Variable {
            name: binding.name.as_str(),
            ty: binding.ty.to_string(),
            value: outcome.print(binding.value, bytes),
        };
        let instance = |id| Instance {
            id: outcome.label(id),
            path: outcome
                .path(id)
                .into_iter()
                .map(|(step, name)| PathStep {
                    instance: outcome.label(step),
                    variable: name.as_str(),
                })
                .collect(),
            bindings: outcome
                .bindings(id)
                .into_iter()
                .map(|binding| variable(binding, CLOSURE_BYTES))
                .collect(),
        };
        let holes = outcome.holes.iter().enumerate().map(|(hole, found)| Hole {
            name: found.named.name.clone(),
            kind: kind_name(found.named.hole.kind),
            ty: found.named.hole.ty.to_string(),
            range: analysis.lines.span(found.named.range),
            instance_count: found.instance_count(),
            instances: (0..found.instance_count().min(INSTANCES_LISTED))
                .map(|index| instance(InstanceId { hole, index }))
                .collect(),
        });
        let probes = outcome.probes().into_iter().map(|probe| Probe {
            range: analysis.lines.span(probe.range),
            sample_count: probe.samples.len(),
            samples: probe
                .samples
                .iter()
                .take(SAMPLES_LISTED)
                .map(|sample| outcome.print(sample, CLOSURE_BYTES))
                .collect(),
        });
        let definitions =
            (0..analysis.program.items.len()).flat_map(|item| outcome.definitions(item));
        let all = diagnostics::of_text(analysis)
            .into_iter()
            .chain(diagnostics::of_run(outcome));
        Self {
            status: status_name(outcome.status()),
            ty: analysis.program.ty().to_string(),
            result: outcome.print(outcome.result(), RESULT_BYTES),
            bindings: definitions
                .map(|binding| variable(binding, BINDING_BYTES))
                .collect(),
            holes: holes.collect(),
            tests: TestCount::of(outcome),
            probes: probes.collect(),
            diagnostics: all
                .map(|diagnostic| Message::new(analysis, diagnostic))
                .collect(),
            evaluation: if outcome.saved_steps.is_some() { "resumed" } else { "fresh" },
            steps: outcome.steps,
        }
    }
}

impl Message {
    pub fn new(
        analysis: &Analysis,
        Diagnostic { range, severity, phase, code, message }: Diagnostic,
    ) -> Self {
        Self {
            severity,
            phase,
            code,
            message,
            range: analysis.lines.span(range),
        }
    }
}

pub(crate) fn kind_name(kind: HoleKind) -> &'static str {
    match kind {
        HoleKind::Empty => "empty",
        HoleKind::NonEmpty => "nonEmpty",
        HoleKind::Unbound => "unbound",
    }
}

pub(crate) fn status_name(status: Status) -> &'static str {
    match status {
        Status::Value => "value",
        Status::Indeterminate => "indeterminate",
        Status::Paused => "paused",
    }
}
