//! Draws diagnostics under the source text that they are about.
//!
//! ```text
//! error[type-mismatch]: Expected `Int`, found `Bool`.
//!  --> sum.hz:1:5
//!   |
//! 1 | 1 + true
//!   |     ^^^^
//! ```

use std::{
    io::{self, Write},
    ops::Range,
};

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use filbert_ide::{
    Analysis, Outcome, TextRange,
    calls::{Cause, cause},
    diagnostics::{Diagnostic, Severity},
    text::{counted, is_obeyed},
};

use super::reruns;

/// How many calls are listed under a diagnostic. In a recursion, more would
/// only repeat themselves.
const MAX_CALLS: usize = 10;

/// How many diagnostics are drawn. More would only scroll the first ones away.
const MAX_DRAWN: usize = 100;

/// How many bytes are quoted on each side of a diagnostic's start, since a
/// line or a range may be megabytes long.
const MAX_QUOTED_BYTES: usize = 1000;

/// Draws the first diagnostics of a file, and says how many more there are.
/// With the `outcome`, those of the run show the calls that led to them.
pub fn write(
    out: &mut impl Write,
    file_name: &str,
    analysis: &Analysis,
    outcome: Option<&Outcome>,
    diagnostics: &[Diagnostic],
) -> io::Result<()> {
    for diagnostic in diagnostics.iter().take(MAX_DRAWN) {
        let cause = outcome
            .and_then(|outcome| reruns::wait_for(outcome, || cause(outcome, diagnostic)));
        let note = cause.and_then(|cause| describe_cause(analysis, &cause));
        writeln!(out, "{}\n", render(file_name, analysis, diagnostic, note))?;
    }

    if diagnostics.len() > MAX_DRAWN {
        let rest = counted((diagnostics.len() - MAX_DRAWN) as u64, "more diagnostic");
        writeln!(out, "… and {rest}. `--json` lists them all.")?;
    }
    Ok(())
}

/// The lines that say how evaluation got somewhere, if there is anything to
/// say.
pub fn describe_cause(analysis: &Analysis, cause: &Cause) -> Option<String> {
    if let Some(beginning) = &cause.beginning {
        return Some(format!("it began {beginning}"));
    }
    let mut lines = Vec::new();
    for (site, call) in cause.calls.iter().take(MAX_CALLS) {
        lines.push(format!(
            "in {call}, called on line {}",
            analysis.lines.line(site.start()) + 1
        ));
    }
    let hidden = cause.hidden_calls + (cause.calls.len() - lines.len()) as u64;
    if hidden > 0 {
        lines.push(format!("in {}", counted(hidden, "more call")));
    }
    (!lines.is_empty()).then(|| lines.join("\n"))
}

fn render(
    file_name: &str,
    analysis: &Analysis,
    diagnostic: &Diagnostic,
    note: Option<String>,
) -> String {
    let quoted = quoted_range(analysis, diagnostic.range);
    let source = quotable(&analysis.text()[quoted.clone()]);

    // The renderer sees only the quotation, so the marks count from its start.
    let start = usize::from(diagnostic.range.start());
    let end = usize::from(diagnostic.range.end()).min(quoted.end);
    let marked = start - quoted.start..end - quoted.start;

    let first_line = analysis.lines.line(diagnostic.range.start()) as usize + 1;
    let snippet = Snippet::source(&source)
        .path(file_name)
        .line_start(first_line)
        .annotation(AnnotationKind::Primary.span(marked));

    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Information | Severity::Hint => Level::NOTE,
    };
    let title = level.primary_title(&diagnostic.message).id(diagnostic.code);
    let note = note.map(|note| Level::NOTE.message(note));
    Renderer::styled().render(&[title.element(snippet).elements(note)])
}

/// The bytes to quote for a range: the lines that it touches, cut to
/// [`MAX_QUOTED_BYTES`] around its start.
fn quoted_range(analysis: &Analysis, range: TextRange) -> Range<usize> {
    let first_line = analysis.lines.line_range(range.start());
    let last_line = analysis.lines.line_range(range.end());
    let lines = first_line.cover(last_line);

    let text = analysis.text();
    let start = usize::from(range.start());
    let earliest = text.floor_char_boundary(start.saturating_sub(MAX_QUOTED_BYTES));
    let latest = text.floor_char_boundary(start + MAX_QUOTED_BYTES);

    let from = earliest.max(lines.start().into());
    let to = latest.min(lines.end().into());

    // The marks need the start to be quoted, even if it is in a line break.
    from.min(start)..to.max(start)
}

/// Replaces the characters that the renderer would pass on to the terminal. It
/// has pictures only for those of ASCII. Each replacement has as many bytes, so
/// offsets stay valid.
fn quotable(text: &str) -> String {
    let defused = |c: char| match c.len_utf8() {
        2 if is_obeyed(c) => '¤',
        3 if is_obeyed(c) => char::REPLACEMENT_CHARACTER,
        _ if c == '\r' => '\n',
        _ => c,
    };
    text.replace("\r\n", " \n").chars().map(defused).collect()
}
