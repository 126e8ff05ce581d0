//! The data behind a live context inspector, such as the side bar in VS Code.

use filbert_dynamics::{InstanceId, Pause, Value, Verdict};
use filbert_syntax::{TextSize, spell_label};
use serde::{Deserialize, Serialize};

pub use crate::live::InstanceRef;
use crate::{
    document::{Span, text::inert},
    features::diagnostics::{test_label, test_message},
    live::{Live, TestCount},
    wire::report::{kind_name, status_name},
};

const RESULT_BYTES: usize = 2_000;
const VALUE_BYTES: usize = 120;
const PAGE: usize = 50;
const GLOBALS_SHOWN: usize = 200;
const WATCH_STEPS: u64 = 5_000_000;
/// An editor draws no more marks than this of each sort.
const MARKS: usize = 2_000;

/// A stretch of a printed value, which may be a hole instance.
#[derive(Debug, Serialize)]
pub struct Part {
    pub text: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub instance: Option<InstanceRef>,
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Shown {
    pub parts: Vec<Part>,
    pub is_expandable: bool,
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Inspection {
    pub version: i32,
    pub status: &'static str,
    pub effort: String,
    pub result: Entry,
    pub expected_type: Option<String>,
    pub actual_type: Option<String>,
    pub hole: Option<HoleView>,
    pub watches: Vec<Entry>,
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Entry {
    pub name: String,
    #[serde(rename = "type")]
    pub ty: Option<String>,
    pub value: Option<Shown>,
    pub error: Option<String>,
    pub is_top_level: bool,
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct HoleView {
    pub name: String,
    pub kind: &'static str,
    #[serde(rename = "type")]
    pub ty: String,
    pub range: Span,
    pub instance_count: usize,
    pub selected: Option<Part>,
    /// Instances, each with the variable that leads on from it.
    pub path: Vec<(Part, &'static str)>,
    pub content: Option<Shown>,
    pub variables: Vec<Entry>,
    /// A page of the instances, around the selected one.
    pub instances: Table,
}

#[derive(Debug, Default, Serialize)]
pub struct Table {
    pub columns: Vec<String>,
    pub rows: Vec<(Part, Vec<Shown>)>,
}

/// What an expansion starts from.
#[derive(Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Root {
    Result,
    /// A variable is an expression too.
    Expression(String),
}

/// A page of the parts of a value. A list of labeled tuples has their labels as its columns.
#[derive(Debug, Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Expansion {
    pub table: Table,
    pub has_more: bool,
}

/// What an editor shows without being asked: the state of the run, and marks in the text.
#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Overview {
    pub version: i32,
    pub status: &'static str,
    pub result: String,
    pub effort: String,
    pub test_count: TestCount,
    pub holes: Vec<HoleMark>,
    pub failed_casts: Vec<Span>,
    pub tests: Vec<TestMark>,
}

#[derive(Debug, Serialize)]
pub struct HoleMark {
    pub name: String,
    pub kind: &'static str,
    pub range: Span,
}

#[derive(Debug, Serialize)]
pub struct TestMark {
    pub label: String,
    pub range: Span,
    pub verdict: &'static str,
    pub message: String,
}

impl<'a> Live<'a> {
    pub fn overview(&self) -> Overview {
        let (outcome, lines) = (self.outcome, &self.analysis.lines);
        let holes = self.analysis.holes().iter().map(|named| HoleMark {
            name: named.name.clone(),
            kind: kind_name(named.hole.kind),
            range: lines.span(named.range),
        });
        let tests = outcome.tests().into_iter().map(|test| {
            let verdict = match test.verdict {
                Verdict::Passed => "passed",
                Verdict::Failed => "failed",
                Verdict::Indeterminate => "indeterminate",
            };
            TestMark {
                label: test_label(self.analysis, &test),
                range: lines.span(test.range),
                verdict,
                message: inert(&test_message(outcome, &test)).into(),
            }
        });
        Overview {
            version: self.analysis.version,
            status: self.status(),
            result: inert(&outcome.print(outcome.result(), VALUE_BYTES)).into(),
            effort: self.effort(),
            test_count: TestCount::of(outcome),
            holes: holes.take(MARKS).collect(),
            failed_casts: outcome
                .failures()
                .iter()
                .filter(|failure| failure.is_cast)
                .take(MARKS)
                .map(|failure| lines.span(failure.range))
                .collect(),
            tests: tests.take(MARKS).collect(),
        }
    }

    pub fn inspect(&self, offset: TextSize, watches: &[String]) -> Inspection {
        let (place, hole) = (self.analysis.expr_at(offset), self.focus(offset));
        let entry = |name: &str, found: Result<(String, &Value), String>, bytes| {
            let (ty, value) = found
                .as_ref()
                .ok()
                .map(|(ty, value)| (ty.clone(), self.show(value, bytes)))
                .unzip();
            Entry {
                name: name.into(),
                ty,
                value,
                error: found.err(),
                is_top_level: false,
            }
        };
        let watch = |text: &String| match self.watch(offset, text) {
            Ok(found) => {
                entry(text, Ok((found.ty.to_string(), &found.value)), VALUE_BYTES)
            }
            Err(why) => entry(text, Err(why), 0),
        };
        Inspection {
            version: self.analysis.version,
            status: self.status(),
            effort: self.effort(),
            result: entry(
                "",
                Ok((self.analysis.program.ty().to_string(), self.outcome.result())),
                RESULT_BYTES,
            ),
            expected_type: place
                .and_then(|place| Some(place.info().expected.as_ref()?.to_string())),
            actual_type: place.map(|place| place.info().actual.to_string()),
            hole: hole.map(|hole| self.hole_view(hole)),
            watches: watches.iter().map(watch).collect(),
        }
    }

    /// The parts, from `start` on, of the value that `path` leads to.
    pub fn expand(
        &self,
        offset: TextSize,
        root: &Root,
        path: &[usize],
        start: usize,
    ) -> Option<Expansion> {
        let root = match root {
            Root::Result => self.outcome.result().clone(),
            Root::Expression(text) => self.watch(offset, text).ok()?.value,
        };
        let value = path.iter().try_fold(root, |value, &index| {
            parts(&value).nth(index).map(|part| part.1)
        })?;
        if let Some(text) = value.as_str() {
            let whole = Shown {
                parts: vec![plain(&text[..text.floor_char_boundary(100 * RESULT_BYTES)])],
                is_expandable: false,
            };
            return Some(Expansion {
                table: Table {
                    columns: Vec::new(),
                    rows: vec![(plain(""), vec![whole])],
                },
                has_more: false,
            });
        }
        let mut page: Vec<_> = parts(&value).skip(start).take(PAGE + 1).collect();
        let has_more = page.len() > PAGE;
        page.truncate(PAGE);
        let labels = page
            .first()
            .and_then(|part| part.1.labels())
            .filter(|labels| value.is_list() && !labels.is_plain());
        let labels = labels
            .filter(|labels| page.iter().all(|part| part.1.labels() == Some(*labels)));
        let columns = labels.iter().flat_map(|labels| labels.iter()).map(|label| {
            label.map(|label| inert(label.as_str()).into()).unwrap_or_default()
        });
        let row = |(label, value): &(String, Value)| {
            let cells = if labels.is_some() {
                value.fields()
            } else {
                std::slice::from_ref(value)
            };
            (
                plain(label),
                cells.iter().map(|cell| self.show(cell, VALUE_BYTES)).collect(),
            )
        };
        Some(Expansion {
            table: Table {
                columns: columns.collect(),
                rows: page.iter().map(row).collect(),
            },
            has_more,
        })
    }

    /// The hole at a cursor, or else the nearest in its item, or else the one last looked at.
    pub fn focus(&self, offset: TextSize) -> Option<usize> {
        let (analysis, holes) = (self.analysis, self.analysis.holes());
        let distance =
            |&hole: &usize| u32::from(holes[hole].range.start()).abs_diff(offset.into());
        let in_item = || {
            analysis
                .holes_of(analysis.program.item_at(offset))
                .map(|found| found.0)
                .min_by_key(distance)
        };
        let written = || {
            (0..holes.len()).filter(|&hole| {
                self.selected(hole).is_some() && !holes[hole].range.is_empty()
                    || holes[hole].item + 1 < analysis.program.items.len()
            })
        };
        analysis
            .hole_at(offset)
            .or_else(in_item)
            .or_else(|| written().min_by_key(distance))
    }

    /// The instance some steps after the selected one of the hole in focus, going round.
    pub fn neighbour(&self, offset: TextSize, step: i32) -> Option<InstanceRef> {
        let InstanceId { hole, index } = self.selected(self.focus(offset)?)?;
        let count = self.outcome.holes[hole].instance_count() as i64;
        Some(InstanceRef {
            hole,
            index: (index as i64 + i64::from(step)).rem_euclid(count) as usize,
        })
    }

    fn status(&self) -> &'static str {
        let is_running = (0..self.analysis.program.items.len())
            .any(|item| self.outcome.pause(item) == Some(Pause::Running));
        if is_running { "running" } else { status_name(self.outcome.status()) }
    }

    fn watch(
        &self,
        offset: TextSize,
        text: &str,
    ) -> Result<crate::features::evaluate::Evaluated, String> {
        let (program, hole) = (&self.analysis.program, self.focus(offset));
        let place = hole.and_then(|hole| self.analysis.expr_of_hole(hole));
        let item = place.map_or(program.items.len() - 1, |place| place.item);
        let fragment = program.check_fragment(
            item,
            place.as_ref().map(|place| place.info()),
            text,
            None,
        );
        if let Some(problem) = fragment
            .checked
            .problems
            .iter()
            .find(|problem| !problem.kind.is_warning())
        {
            return Err(problem.kind.message());
        }
        self.run(&fragment, hole.and_then(|hole| self.selected(hole)), WATCH_STEPS)
    }

    fn hole_view(&self, hole: usize) -> HoleView {
        let (outcome, selected) = (self.outcome, self.selected(hole));
        let (named, count) =
            (&outcome.holes[hole].named, outcome.holes[hole].instance_count());
        let variables = self.context(hole, GLOBALS_SHOWN).into_iter().map(|row| Entry {
            name: row.name.to_string(),
            ty: Some(row.ty.to_string()),
            value: row.value.map(|value| self.show(value, VALUE_BYTES)),
            error: None,
            is_top_level: row.is_top_level,
        });
        let first = selected.map_or(0, |id| id.index / PAGE * PAGE);
        let rows = (first..count.min(first + PAGE))
            .map(|index| InstanceId { hole, index })
            .map(|id| {
                (
                    self.link(id),
                    outcome
                        .bindings(id)
                        .iter()
                        .map(|binding| self.show(binding.value, VALUE_BYTES / 3))
                        .collect(),
                )
            });
        let columns = selected
            .into_iter()
            .flat_map(|id| outcome.bindings(id))
            .map(|binding| binding.name.to_string());
        let path = selected.map(|id| outcome.path(id)).unwrap_or_default();
        HoleView {
            name: named.name.clone(),
            kind: kind_name(named.hole.kind),
            ty: named.hole.ty.to_string(),
            range: self.analysis.lines.span(named.range),
            instance_count: count,
            selected: selected.map(|id| self.link(id)),
            path: path
                .iter()
                .skip(path.len().saturating_sub(PAGE))
                .map(|(id, variable)| (self.link(*id), variable.as_str()))
                .collect(),
            content: selected
                .and_then(|id| outcome.content(id))
                .map(|content| self.show(content, VALUE_BYTES)),
            variables: variables.collect(),
            instances: Table { columns: columns.collect(), rows: rows.collect() },
        }
    }

    fn link(&self, id: InstanceId) -> Part {
        Part {
            text: self.outcome.label(id),
            instance: Some(InstanceRef { hole: id.hole, index: id.index }),
        }
    }

    fn show(&self, value: &Value, bytes: usize) -> Shown {
        let (text, links) = self.outcome.print_linked(value, bytes);
        let (mut shown, mut done) = (Vec::new(), 0);
        for (range, id) in links {
            shown.extend([
                plain(&text[done..range.start]),
                Part { text: text[range.clone()].into(), ..self.link(id) },
            ]);
            done = range.end;
        }
        shown.push(plain(&text[done..]));
        shown.retain(|part| !part.text.is_empty());
        let is_long = text.len() > 40;
        Shown {
            parts: shown,
            is_expandable: is_long && parts(value).next().is_some()
                || value.as_str().is_some_and(|text| text.len() >= bytes),
        }
    }
}

fn plain(text: &str) -> Part {
    Part { text: inert(text).into(), instance: None }
}

/// The elements of a list, or the fields of a tuple or of a constructor's payload, with their labels.
fn parts(value: &Value) -> impl Iterator<Item = (String, Value)> {
    let payload = value.payload();
    let tuple = payload.as_ref().unwrap_or(value);
    let fields: Vec<_> = match tuple.labels() {
        Some(labels) => labels.iter().zip(tuple.fields().iter().cloned()).collect(),
        None => payload.iter().map(|payload| (None, payload.clone())).collect(),
    };
    let all = value
        .elements()
        .map(|element| (None, element.clone()))
        .chain(fields)
        .enumerate();
    all.map(|(index, (label, value))| {
        (label.map_or(index.to_string(), |label| spell_label(label).into()), value)
    })
}
