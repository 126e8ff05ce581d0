//! The program that the REPL's entries have built, and the ways to change it.
//!
//! Each change hands the whole new text to one document and one session. They
//! reuse the items that are unchanged, so earlier entries do not run again.

use std::{io::Write, sync::Arc};

use anyhow::{Result, bail};
use filbert_dynamics::Status;
use filbert_ide::{
    Analysis, Change, Document, Limits, Outcome, Session, TypeScopes, Units,
    diagnostics::{self, Severity},
};
use filbert_syntax::{SyntaxProblem, parse};

use super::{
    changes::{self, EvaluatedVersion},
    entry,
};
use crate::cli::{
    evaluate::finish,
    fills::{self, NamedFill},
    holes,
    output::{self, Stream},
};

/// An endless entry must pause, as it would in an editor. But nothing is shown
/// before all items are done, so none needs to go ahead of a slow one.
const LIMITS: Limits = Limits { goes_ahead: false, ..Limits::EDITOR };

/// The entries so far, as one program. Each method that changes the program
/// also prints what has changed.
pub struct GrowingProgram {
    document: Document,
    session: Session,
    /// The version that the user has last been told about.
    current: EvaluatedVersion,
    /// The text before each entry and each fill, oldest first.
    undo_stack: Vec<String>,
    /// The entry that made the last change, which the next may carry on.
    last_entry: Option<LastEntry>,
}

/// The entry that ends the program.
struct LastEntry {
    /// The offset in the program's text at which it starts.
    start: usize,
    /// The entry as it was typed, without any `in` or `;` that was added.
    text: String,
}

impl GrowingProgram {
    /// The empty program.
    pub fn new() -> Result<Self> {
        let mut document = Document::new("", Units::Utf8);
        let mut session = Session::new(LIMITS);
        let analysis = document.analyze();
        let outcome = evaluate(&mut session, &analysis)?;
        Ok(Self {
            document,
            session,
            current: EvaluatedVersion { analysis, outcome },
            undo_stack: Vec::new(),
            last_entry: None,
        })
    }

    /// Adds a definition or an expression at the end, or else the rest of the
    /// last one.
    pub fn append(&mut self, entry: &str) -> Result<()> {
        // The rest of an entry that is refused must not join the one before.
        let carried_on = self.last_entry.take().and_then(|last| {
            let text = entry::joined(&last.text, entry)?;
            Some(LastEntry { start: last.start, text })
        });
        let last = carried_on.unwrap_or_else(|| LastEntry {
            start: self.text().len(),
            text: entry.into(),
        });

        if entry::is_assignment(&last.text) {
            bail!("A definition starts with `let`: `let x = 1`. The entry is not kept.");
        }
        let earlier = &self.text()[..last.start];
        self.accept(format!("{earlier}{}", entry::terminated(&last.text)))?;
        self.last_entry = Some(last);
        Ok(())
    }

    /// Whether an entry has defined a variable of this name.
    pub fn defines(&self, name: &str) -> bool {
        let outcome = &self.current.outcome;
        (0..outcome.program.items.len())
            .flat_map(|item| outcome.definitions(item))
            .any(|binding| binding.name.as_str() == name)
    }

    /// Fills the holes of one name, and resumes.
    pub fn fill(&mut self, fill: NamedFill) -> Result<()> {
        // The fill is made in a copy, since the text may yet be refused.
        let mut copy = Document::new(self.text(), Units::Utf8);
        let mut pending = vec![fill];
        let filled = fills::apply_round(&mut copy, &self.current.analysis, &mut pending)?;
        self.accept(filled.text().into())
    }

    /// Takes back the last entry or fill.
    pub fn undo(&mut self) -> Result<()> {
        let Some(text) = self.undo_stack.pop() else {
            bail!("there is nothing to take back")
        };
        self.load(text)
    }

    /// Gives each paused item more steps.
    pub fn continue_paused(&mut self) -> Result<()> {
        self.session.continue_items(None);
        let outcome = finish(&mut self.session, |_| Ok(()))?;
        self.move_on_to(self.current.analysis.clone(), outcome)?;

        // An item that is paused again has not changed, so nothing was printed.
        if self.current.outcome.status() == Status::Paused {
            writeln!(Stream::Output, "The run is still paused.")?;
        }
        Ok(())
    }

    /// Prints the program's source text.
    pub fn print_text(&self) {
        output::print_source(self.text());
    }

    /// Prints each hole of the entries, with its instances.
    pub fn print_holes(&self) -> Result<()> {
        let EvaluatedVersion { analysis, outcome } = &self.current;
        let mut out = Stream::Output;

        // The last hole is only the place of the next entry.
        let count = outcome.holes.len().saturating_sub(1);
        if count == 0 {
            writeln!(out, "There are no holes.")?;
        }
        let scopes = TypeScopes::new(&analysis.program);
        for hole in 0..count {
            holes::write(&mut out, analysis, outcome, &scopes, hole)?;
        }
        Ok(())
    }

    fn text(&self) -> &str {
        self.current.analysis.text()
    }

    /// Makes `text` the program, in a way that can be undone. A text with a
    /// syntax problem is refused, since that could swallow every later entry.
    fn accept(&mut self, text: String) -> Result<()> {
        if let Some(problem) = parse(&text).problems.first() {
            bail!("{} The entry is not kept.", message_for(problem, &text));
        }
        self.undo_stack.push(self.text().into());
        self.load(text)
    }

    /// Replaces the whole text, and evaluates it.
    fn load(&mut self, text: String) -> Result<()> {
        self.last_entry = None;
        self.document.change(Change { span: None, text });
        let analysis = self.document.analyze();
        let outcome = evaluate(&mut self.session, &analysis)?;
        self.move_on_to(analysis, outcome)
    }

    /// Prints how a new version differs, and makes it the current one.
    fn move_on_to(&mut self, analysis: Arc<Analysis>, outcome: Outcome) -> Result<()> {
        let next = EvaluatedVersion { analysis, outcome };
        changes::print(&self.current, &next)?;
        self.current = next;
        Ok(())
    }
}

/// What to say of a syntax problem in a text. If the problem only follows from
/// a habit of another language, that is the habit's advice.
fn message_for(problem: &SyntaxProblem, text: &str) -> String {
    // The advice must not quote the `;` that was added to the entry.
    let analysis = Analysis::of(text.trim_end().trim_end_matches(';'));
    let item = analysis.program.item_at(problem.range.start());
    let entry_start = analysis.program.items[item].start;
    let shown = diagnostics::of_text(&analysis);
    let is_shown = shown.iter().any(|it| it.message == problem.message);
    let advice = shown
        .into_iter()
        .find(|it| it.severity == Severity::Error && it.range.start() >= entry_start)
        .filter(|_| !is_shown);
    advice.map_or_else(|| problem.message.clone(), |it| it.message)
}

/// Runs a version of the program, reusing what the session has run before.
fn evaluate(session: &mut Session, analysis: &Analysis) -> Result<Outcome> {
    session.load(analysis.program.clone());
    finish(session, |_| Ok(()))
}
