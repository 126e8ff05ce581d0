//! Compares a program that has a slip with the same program without it.

use std::collections::BTreeSet;

use filbert_ide::{
    Analysis, Limits, Session, TextRange, TextSize,
    diagnostics::{self, Diagnostic, Phase, Severity},
    report::Report,
};

use crate::{
    edits::Slip,
    subject::{Function, Subject},
};

/// Many a slip makes a recursion endless. The programs as they stand take far
/// fewer steps than this.
const LIMITS: Limits = Limits {
    steps: Some(20_000),
    memory: 256 << 20,
    goes_ahead: false,
};

/// How many new errors one slip may cause without their being many.
const FEW_ERRORS: usize = 3;

/// What a slip has done.
#[derive(Debug)]
pub struct Harm {
    /// The variables that do not depend on the function, yet lost their values.
    pub lost_values: Vec<String>,
    /// The names in the function, or its parameter, that are now not defined.
    pub lost_variables: Vec<String>,
    /// The variables that are newly called unused, despite a syntax error.
    pub called_unused: Vec<String>,
    /// The syntax errors and static errors that are new.
    pub new_errors: Vec<String>,
}

impl Harm {
    pub fn has_many_errors(&self) -> bool {
        self.new_errors.len() > FEW_ERRORS
    }

    pub fn is_any(&self) -> bool {
        let lists = [&self.lost_values, &self.lost_variables, &self.called_unused];
        self.has_many_errors() || lists.iter().any(|list| !list.is_empty())
    }
}

/// What a program is like before a slip is made in one of its functions.
pub struct Baseline<'a> {
    subject: &'a Subject,
    function: &'a Function,
    messages: BTreeSet<String>,
    /// The variables that keep their values with a hole for the function.
    unrelated: BTreeSet<(String, String)>,
}

impl<'a> Baseline<'a> {
    pub fn of(subject: &'a Subject, function: &'a Function) -> Self {
        let (diagnostics, values) = run(subject.text());
        let emptied = Slip { kind: "", range: function.value, text: "?".into() };
        let (_, values_without) = run(&emptied.applied_to(subject));

        // A function prints as its name whatever it does, so the edited one is
        // left out by that name.
        let own_name =
            subject.text()[function.range].split([' ', ':', '(']).nth(1).unwrap();
        let mut unrelated = &values & &values_without;
        unrelated.retain(|(_, value)| !value.contains(&format!("{own_name}>")));

        let messages = diagnostics.into_iter().map(|it| it.message).collect();
        Self { subject, function, messages, unrelated }
    }

    pub fn harm_of(&self, slip: &Slip) -> Harm {
        let text = slip.applied_to(self.subject);
        let (mut found, values) = run(&text);
        found.retain(|diagnostic| !self.messages.contains(&diagnostic.message));
        let with_code = |code| found.iter().filter(move |it| it.code == code);
        let marked_text = |diagnostic: &Diagnostic| text[diagnostic.range].to_owned();

        let is_broken = found.iter().any(|it| it.phase == Phase::Syntax);
        let unbound =
            with_code("unbound").filter(|it| self.was_in_scope(it.range, slip, &text));
        let errors = found.iter().filter(|it| it.severity == Severity::Error);
        Harm {
            lost_values: self
                .unrelated
                .difference(&values)
                .map(|it| it.0.clone())
                .collect(),
            lost_variables: unbound.map(marked_text).collect(),
            called_unused: with_code("unused")
                .filter(|_| is_broken)
                .map(marked_text)
                .collect(),
            new_errors: errors.map(|it| it.message.clone()).collect(),
        }
    }

    /// Whether the name at `range` of the edited `text` is one that the
    /// function had in scope. Of the names that the slip adds, only the
    /// parameter is.
    fn was_in_scope(&self, range: TextRange, slip: &Slip, text: &str) -> bool {
        let added = TextRange::at(slip.range.start(), TextSize::of(&slip.text));
        if added.contains_range(range) {
            return text[range] == self.function.parameter.0;
        }
        let end = self.function.range.end() + added.len() - slip.range.len();
        TextRange::new(self.function.range.start(), end).contains_range(range)
    }
}

/// The diagnostics of a text, and the name and value of each top-level
/// variable.
fn run(text: &str) -> (Vec<Diagnostic>, BTreeSet<(String, String)>) {
    let analysis = Analysis::of(text);
    let mut session = Session::new(LIMITS);
    session.load(analysis.program.clone());
    let report = Report::new(&analysis, &session.finish().unwrap());
    let values = report.bindings.into_iter().map(|it| (it.name.to_owned(), it.value));
    (diagnostics::of_text(&analysis), values.collect())
}
