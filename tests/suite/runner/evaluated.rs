//! Checks and evaluates a case's program as `filbert run` does, and answers the
//! case's questions from the report.

use std::sync::Arc;

use filbert_ide::{
    Analysis, Document, Limits, Outcome, Session, TextEdit, TextRange, Units, actions,
    diagnostics::Phase,
    report::{RESULT_BYTES, Report, Variable},
    text::counted,
};
use filbert_suite::{Diagnostic, Question, Runner};
use filbert_syntax::ast::{Item, ItemKind, StatementKind};

/// The steps allowed to one item: far more than any case needs, yet few enough
/// that an endless program fails its case instead of hanging the suite.
const STEP_BUDGET: u64 = 10_000_000;

/// A program that has been run. The document and the session are kept, so that
/// a fill resumes the run.
pub struct Evaluated {
    document: Document,
    session: Session,
    analysis: Arc<Analysis>,
    outcome: Outcome,
    report: Report,
}

impl Runner for Evaluated {
    fn load(source: &str) -> Self {
        let mut document = Document::new(source, Units::Utf16);
        let mut session =
            Session::new(Limits { steps: Some(STEP_BUDGET), ..Limits::BATCH });
        let analysis = document.analyze();
        let outcome = evaluate(&mut session, &analysis);
        let report = Report::new(&analysis, &outcome);
        Self { document, session, analysis, outcome, report }
    }

    fn source(&self) -> &str {
        self.analysis.text()
    }

    fn diagnostics(&self) -> Vec<Diagnostic> {
        let mut diagnostics = Vec::new();
        for found in &self.report.diagnostics {
            let phase = match found.phase {
                Phase::Syntax => "syntax ",
                Phase::Static => "",
                Phase::Dynamic => "dynamic ",
            };
            diagnostics.push(Diagnostic {
                kind: format!("{phase}{:?}", found.severity).to_lowercase(),
                code: found.code,
                range: self.analysis.range(found.range).into(),
                message: found.message.clone(),
            });
        }
        diagnostics
    }

    fn answer(&self, question: &Question, line: usize) -> Result<String, String> {
        match question {
            Question::Value => self.value(line),
            Question::Type => Ok(self.report.ty.clone()),
            Question::Status => Ok(self.report.status.into()),
            Question::Evaluation => Ok(self.report.evaluation.into()),
            Question::Tests => Ok(self.report.tests.to_string()),
            Question::Probe => self.probe(line),
            Question::Variable(name) => value_of(name, &self.report.bindings),
            Question::Hole(name) => self.hole(name),
            Question::Closure { variable, instance } => {
                value_of(variable, self.closure(instance)?)
            }
        }
    }

    fn fill(&mut self, hole: &str, expression: &str) -> Result<(), String> {
        let mut edits: Vec<TextEdit> = actions::fill(&self.analysis, hole, expression)
            .ok_or_else(|| format!("there is no hole ?{hole}"))?;

        // Several holes may share a name. Editing from the end leaves the
        // ranges of the earlier ones valid.
        edits.sort_by_key(|edit| edit.range.start());
        for edit in edits.iter().rev() {
            self.document.edit(edit);
        }

        self.analysis = self.document.analyze();
        self.outcome = evaluate(&mut self.session, &self.analysis);
        self.report = Report::new(&self.analysis, &self.outcome);
        Ok(())
    }
}

impl Evaluated {
    /// The value of the last cell or result that ends on `line`.
    fn value(&self, line: usize) -> Result<String, String> {
        let items = &self.analysis.program.items;
        let index = items
            .iter()
            .rposition(|item| {
                has_value(&item.checked.syntax) && self.ends_on(item.range(), line)
            })
            .ok_or("no cell or result ends on this line")?;
        let value = self.outcome.values(index).first().ok_or("it has no value")?;
        Ok(self.outcome.print(value, RESULT_BYTES))
    }

    /// Whether the last character of `range` is on `line`. The hole that is
    /// implied after a final `;` has no characters, so it ends nowhere.
    fn ends_on(&self, range: TextRange, line: usize) -> bool {
        !range.is_empty() && self.analysis.lines.line(range.end()) as usize == line
    }

    /// The values that the first probe on `line` recorded.
    fn probe(&self, line: usize) -> Result<String, String> {
        let mut probes = self.report.probes.iter();
        let probe = probes
            .find(|probe| probe.range.start.line as usize == line)
            .ok_or("no probe begins on this line")?;
        Ok(probe.samples.join("; "))
    }

    /// A hole's kind, its type, and how often evaluation reached it.
    fn hole(&self, name: &str) -> Result<String, String> {
        let mut holes = self.report.holes.iter();
        let hole = holes
            .find(|hole| hole.name == name)
            .ok_or_else(|| format!("there is no hole ?{name}"))?;
        let instances = counted(hole.instance_count as u64, "instance");
        Ok(format!("{}, {}, {instances}", hole.kind, hole.ty))
    }

    /// The variables in the closure of the instance with this `id`, as in
    /// `h:2`.
    fn closure(&self, id: &str) -> Result<&[Variable], String> {
        let mut instances = self.report.holes.iter().flat_map(|hole| &hole.instances);
        let instance = instances
            .find(|instance| instance.id == id)
            .ok_or_else(|| format!("there is no instance ?{id}"))?;
        Ok(&instance.bindings)
    }
}

fn evaluate(session: &mut Session, analysis: &Analysis) -> Outcome {
    session.load(analysis.program.clone());
    session.finish().expect("a loaded program has an outcome")
}

/// Whether an item is a cell or the result, rather than a definition.
fn has_value(item: &Item) -> bool {
    match &item.kind {
        ItemKind::Result(_) => true,
        ItemKind::Statement(statement) => {
            matches!(statement.kind, StatementKind::Expr(_))
        }
    }
}

/// The value of the last of `variables` with this `name`, which shadows the
/// rest.
fn value_of(name: &str, variables: &[Variable]) -> Result<String, String> {
    let variable = variables
        .iter()
        .rfind(|variable| variable.name == name)
        .ok_or_else(|| format!("there is no variable `{name}`"))?;
    Ok(variable.value.clone())
}
