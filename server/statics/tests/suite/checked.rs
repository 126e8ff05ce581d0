//! Parses and checks a case's program, and answers the case from that alone.

use std::sync::{Arc, LazyLock};

use filbert_statics::{Adviser, Builtins, Checker, Problem, Program};
use filbert_suite::{Case, Diagnostic, Question, Runner, compare};
use filbert_syntax::parse;

/// The built-ins that cases may name. The real table is the evaluator's, which
/// this crate does not know. These are the ones whose calls the checker treats
/// specially, and two ordinary ones.
static BUILTINS: LazyLock<Builtins> = LazyLock::new(|| {
    Builtins::new([
        ("to_lvs", "? -> [(label=String, value=?)]"),
        ("select_labels", "? -> ?"),
        ("project_labels", "? -> ?"),
        ("omit_labels", "? -> ?"),
        ("omit_all_labels", "? -> ?"),
        ("group_by_label", "([?], ?) -> ?"),
        ("length", "[?] -> Int"),
        ("map", "([?], ? -> ?) -> [?]"),
    ])
});

/// Why a case of this suite cannot ask about values.
const NOT_RUN: &str = "this suite does not run programs";

/// A program that has been checked.
pub struct Checked {
    program: Arc<Program>,
}

impl Checked {
    /// Every static problem, with its range counted from the start of the file,
    /// and its message.
    pub fn problems(&self) -> Vec<(Problem, String)> {
        let items = &self.program.items;

        // Only the whole program shows that a top-level variable is unused.
        let mut by_item = self.program.unused();
        for (index, item) in items.iter().enumerate() {
            let own = item.checked.problems.iter();
            by_item.extend(own.map(|problem| (index, problem.clone())));
        }

        let adviser = Adviser::new(&self.program);
        let in_file = |(index, problem): (usize, Problem)| {
            let message = adviser.message(index, &problem);
            let range = problem.range + items[index].start;
            (Problem { range, ..problem }, message)
        };
        by_item.into_iter().map(in_file).collect()
    }
}

impl Runner for Checked {
    fn load(source: &str) -> Self {
        Self {
            program: Checker::new(&BUILTINS).check(parse(source).into()),
        }
    }

    fn source(&self) -> &str {
        &self.program.file.text
    }

    fn diagnostics(&self) -> Vec<Diagnostic> {
        let mut diagnostics = Vec::new();
        for problem in &self.program.file.problems {
            diagnostics.push(Diagnostic {
                kind: "syntax error".into(),
                code: problem.code,
                range: problem.range.into(),
                message: problem.message.clone(),
            });
        }
        for (Problem { range, kind }, message) in self.problems() {
            let severity = if kind.is_warning() { "warning" } else { "error" };
            diagnostics.push(Diagnostic {
                kind: severity.into(),
                code: kind.code(),
                range: range.into(),
                message,
            });
        }
        diagnostics
    }

    fn answer(&self, question: &Question, _line: usize) -> Result<String, String> {
        match question {
            Question::Type => Ok(self.program.ty().to_string()),
            _ => Err(NOT_RUN.into()),
        }
    }

    fn fill(&mut self, _hole: &str, _expression: &str) -> Result<(), String> {
        Err(NOT_RUN.into())
    }
}

/// Tests that an expected value fails its case here, rather than being skipped.
pub fn a_value_is_refused() -> Result<(), String> {
    let cases = Case::parse_all("# --- one --- #\n1  # ⇒ 1 #")?;
    let report = format!("line 2: 1\n  - ⇒ 1\n  + ({NOT_RUN})\n");
    assert_eq!(compare::<Checked>(&cases[0]), Err(report));
    Ok(())
}
