//! Syntax errors, and their wording.

use rustc_hash::FxHashSet;
use text_size::{TextRange, TextSize};

use crate::{MAX_NESTING, PlacedItem};

/// Its ranges count from the start of the file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxProblem {
    pub range: TextRange,
    pub code: &'static str,
    pub message: String,
    pub mend: Option<Mend>,
}

/// A replacement that removes a problem.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mend {
    pub title: String,
    pub range: TextRange,
    pub text: String,
}

impl SyntaxProblem {
    pub(crate) fn new(
        range: TextRange,
        code: &'static str,
        message: impl Into<String>,
    ) -> Self {
        Self { range, code, message: message.into(), mend: None }
    }

    pub(crate) fn inserting(mut self, text: &str, at: TextSize) -> Self {
        let title = format!("Insert `{}`", text.trim());
        self.mend = Some(Mend {
            title,
            range: TextRange::empty(at),
            text: text.into(),
        });
        self
    }

    pub(crate) fn moved(self, place: impl Fn(TextSize) -> TextSize) -> Self {
        let moved = |range: TextRange| TextRange::at(place(range.start()), range.len());
        let mend = self.mend.map(|mend| Mend { range: moved(mend.range), ..mend });
        Self { range: moved(self.range), mend, ..self }
    }

    fn replacing(mut self, title: &str, text: impl Into<String>) -> Self {
        self.mend = Some(Mend {
            title: title.into(),
            range: self.range,
            text: text.into(),
        });
        self
    }

    pub(crate) fn unclosed(
        range: TextRange,
        opener: &str,
        closer: &str,
        at: TextSize,
    ) -> Self {
        let blank = if matches!(closer, ")" | "]" | ">") { "" } else { " " };
        Self::new(
            range,
            "unclosed",
            format!("This `{opener}` is missing its `{closer}`."),
        )
        .inserting(&format!("{blank}{closer}"), at)
    }

    pub(crate) fn unterminated(range: TextRange, what: &str, closer: &str) -> Self {
        let message =
            format!("This {what} is not closed. End it with {closer} on the same line.");
        Self::new(range, "unterminated", message).inserting(closer, range.end())
    }

    pub(crate) fn stray(range: TextRange, token: &str) -> Self {
        let advice = match token {
            "->" => {
                "A rule is written `| pattern => result`, and a function `fun x -> result`."
            }
            "=>" => {
                "A function is written `fun x -> result`, and a rule `| pattern => result`."
            }
            "|" => {
                "Rules belong between `case` and `end`; the variants of a type are joined by `+`."
            }
            "in" => "It has no `let` before it.",
            "end" => "It has no `case` or `test` before it.",
            "then" | "else" => "It has no `if` before it.",
            "rec" | "poly" => "It is a keyword, which can only begin a type.",
            _ => "Nothing before it is waiting for it.",
        };
        Self::new(range, "unexpected", format!("Unexpected `{token}`. {advice}"))
            .replacing(&format!("Remove `{token}`"), "")
    }

    pub(crate) fn unknown_operator(range: TextRange, operator: &str) -> Self {
        let problem = |advice: &str| {
            Self::new(
                range,
                "unknown-operator",
                format!("`{operator}` is not an operator.{advice}"),
            )
        };
        match operator {
            "%" => problem(" Write `int_mod(a, b)` for a remainder."),
            ".." => problem(" Write `range(a, b)` for a list of numbers."),
            "&" | "/\\" => problem(" Write `&&`.").replacing("Write `&&`", "&&"),
            "^" => problem(" Write `++` to join strings, or `**` for a power."),
            "<>" | "≠" => problem(" Write `!=`.").replacing("Write `!=`", "!="),
            _ => problem(""),
        }
    }

    pub(crate) fn invalid_token(range: TextRange, token: &str) -> Self {
        if token.starts_with('^') && token.len() > 1 {
            return Self::unsupported(range, "Livelits are");
        }
        let advice =
            if token.starts_with('\'') { " Strings go in double quotes." } else { "" };
        let token: String = token.chars().take(40).collect();
        Self::new(
            range,
            "invalid-token",
            format!("`{token}` is not a name or a number.{advice}"),
        )
    }

    pub(crate) fn unsupported(range: TextRange, subject: &str) -> Self {
        Self::new(
            range,
            "unsupported",
            format!("{subject} not supported. This acts as a hole."),
        )
    }

    pub(crate) fn too_deep(range: TextRange) -> Self {
        let message = format!(
            "This is nested over {MAX_NESTING} levels deep, so it acts as a hole."
        );
        Self::new(range, "limit", message)
    }

    pub(crate) fn let_rec(range: TextRange) -> Self {
        let message =
            "Leave out `rec`: a `let` that defines a function is already recursive.";
        Self::new(range, "foreign-syntax", message).replacing("Remove `rec`", "")
    }

    pub(crate) fn curly_quotes(range: TextRange, content: &str) -> Self {
        Self::new(
            range,
            "foreign-syntax",
            "Write a string with straight quotes: \"text\".",
        )
        .replacing("Use straight quotes", format!("\"{content}\""))
    }

    pub(crate) fn of_comment(range: TextRange, text: &str) -> Option<Self> {
        if let Some(rest) = text.strip_prefix('#') {
            return (!rest.ends_with('#'))
                .then(|| Self::unterminated(range, "comment", "#"));
        }
        let content = text[2..].trim_end_matches("*)").trim();
        let problem = Self::new(
            range,
            "foreign-syntax",
            "Write a comment as `# text #`, on one line.",
        );
        Some(if content.contains(['#', '\n', '\r']) {
            problem
        } else {
            problem.replacing("Write the comment with `#`", format!("# {content} #"))
        })
    }
}

/// One slip often breaks several rules. Keeps the first problem found for each line and for each
/// place where something is lacking, and of an unfinished item only the last. Sorts them.
pub(crate) fn without_cascades(
    mut problems: Vec<SyntaxProblem>,
    text: &str,
    items: &[PlacedItem],
) -> Vec<SyntaxProblem> {
    const LONGEST_BODY: usize = 8;
    if problems.len() < 2 {
        return problems;
    }
    // A habit from another language neither follows from a mistake nor causes one.
    let foreign: Vec<_> = problems
        .extract_if(.., |problem| problem.code == "foreign-syntax")
        .collect();
    let breaks: Vec<_> = memchr::memchr2_iter(b'\n', b'\r', text.as_bytes()).collect();
    let (mut lines, mut places) = (FxHashSet::default(), FxHashSet::default());
    problems.retain(|problem| {
        let line = breaks.partition_point(|&end| end < problem.range.start().into());
        let place = problem.mend.as_ref().map_or(problem.range, |mend| mend.range).end();
        // Both are recorded even if the problem is dropped: its own consequences go with it.
        (places.insert(place) & lines.insert(line)) || problem.code == "limit"
    });
    problems.sort_by_key(|problem| problem.range.start());
    let item = |problem: &SyntaxProblem| {
        items.partition_point(|item| item.start <= problem.range.start())
    };
    problems.dedup_by(|later, earlier| {
        // A half-typed `in` reads as a cell of its own, which lacks its `;`.
        let is_echo = later.code == "missing-operator";
        // If the lines of a body are not indented, layout has made items of them.
        let awaits_body =
            items[item(earlier).saturating_sub(1)].item.text.ends_with(['>', '=']);
        let reach = if awaits_body && (is_echo || later.code == "unclosed") {
            LONGEST_BODY
        } else {
            is_echo.into()
        };
        let is_one_slip =
            earlier.code == "unclosed" && item(later) - item(earlier) <= reach;
        if is_one_slip && !is_echo {
            std::mem::swap(later, earlier);
        }
        is_one_slip
    });
    problems.extend(foreign);
    problems.sort_by_key(|problem| problem.range.start());
    problems
}
