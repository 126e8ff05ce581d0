//! The values in calls: which call is selected, and what is shown of it.

mod causes;
mod inspector;
mod moves;
mod values;

use std::sync::Arc;

use filbert_ide::{
    Analysis, Document, Live, Outcome, Selection, Session, Settings, TextEdit, TextRange,
    TextSize, Units,
    calls::{CallSettings, call_actions, go},
    hints::hints_with,
    hover::{Block, hover},
};

use crate::{LIMITS, drawn, lines};

/// One test passes and one fails. The result divides by zero.
const MEANS: &str = "\
let sum = fun xs ->
  case xs
  | [] => 0
  | h :: t => h + sum(t)
  end
in
let mean = fun ys ->
  let total = sum(ys) in
  total / length(ys)
in
test mean([10, 30]) == 20 end;
test mean([500, 501]) == 501 end;
map([[1, 2], []], mean)";

/// A document as a user has it: edited, run, and with a selection that lasts.
struct Editor {
    document: Document,
    session: Session,
    analysis: Arc<Analysis>,
    outcome: Outcome,
    selection: Selection,
    settings: Settings,
}

impl Editor {
    fn open(text: &str) -> Self {
        let mut document = Document::new(text, Units::Utf16);
        let analysis = document.analyze();
        let mut session = Session::new(LIMITS);
        session.load(analysis.program.clone());
        let outcome = session.finish().unwrap();
        Self {
            document,
            session,
            analysis,
            outcome,
            selection: Selection::default(),
            settings: Settings::default(),
        }
    }

    fn live(&self) -> Live<'_> {
        Live {
            analysis: &self.analysis,
            outcome: &self.outcome,
            selection: &self.selection,
            settings: &self.settings,
        }
    }

    /// The range of the first occurrence of some text.
    fn find(&self, needle: &str) -> TextRange {
        let start = self.analysis.text().find(needle).expect(needle);
        TextRange::at(TextSize::new(start as u32), TextSize::of(needle))
    }

    fn replace(&mut self, old: &str, new: &str) {
        self.document
            .edit(&TextEdit { range: self.find(old), text: new.into() });
        self.analysis = self.document.analyze();
        self.session.load(self.analysis.program.clone());
        self.outcome = self.session.finish().unwrap();
    }

    /// The whole text, with its hints drawn in.
    fn hinted(&self) -> String {
        let all = hints_with(
            self.live(),
            CallSettings::default(),
            self.analysis.program.file.range(),
        );
        let notes = all
            .into_iter()
            .map(|hint| (TextRange::empty(hint.offset), hint.label));
        drawn(&self.analysis, notes) + "\n"
    }

    /// The first line that has some text, with its hints.
    fn line(&self, needle: &str) -> String {
        let number = self.analysis.lines.line(self.find(needle).start());
        self.hinted().lines().nth(number as usize).unwrap().trim().into()
    }

    fn hover(&self, needle: &str) -> String {
        let found =
            hover(&self.analysis, Some(self.live()), self.find(needle).start()).unwrap();
        lines(
            found
                .blocks
                .into_iter()
                .map(|(Block::Code(text) | Block::Text(text))| text),
        )
    }

    fn actions(&self, needle: &str) -> String {
        let actions = call_actions(self.live(), self.find(needle).start());
        lines(actions.into_iter().map(|action| action.title))
    }

    /// Takes the first action whose title starts so, and gives its message.
    fn perform(&self, needle: &str, title: &str) -> String {
        let cursor = self.find(needle).start();
        let mut actions = call_actions(self.live(), cursor).into_iter();
        let action = actions.find(|action| action.title.starts_with(title)).expect(title);
        go(self.live(), cursor, &action.destination).unwrap().unwrap().message
    }
}
