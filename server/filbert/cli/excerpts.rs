//! Diagnostics drawn under their source.

use std::io::Write;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use filbert_ide::{
    Analysis, TextRange,
    diagnostics::{Diagnostic, Severity},
    text::counted,
};

const SHOWN: usize = 100;
/// How much of a very long line or range is quoted, in bytes.
const REACH: usize = 1000;

pub fn write(
    out: &mut impl Write,
    name: &str,
    analysis: &Analysis,
    diagnostics: &[Diagnostic],
) -> std::io::Result<()> {
    for diagnostic in diagnostics.iter().take(SHOWN) {
        writeln!(out, "{}\n", render(name, analysis, diagnostic))?;
    }
    match diagnostics.len().saturating_sub(SHOWN) {
        0 => Ok(()),
        rest => writeln!(
            out,
            "… and {}. `--json` lists them all.",
            counted(rest as u64, "more diagnostic")
        ),
    }
}

fn render(name: &str, analysis: &Analysis, diagnostic: &Diagnostic) -> String {
    let (text, lines) = (analysis.text(), &analysis.lines);
    let whole: TextRange = lines
        .line_range(diagnostic.range.start())
        .cover(lines.line_range(diagnostic.range.end()));
    let (start, end) =
        (usize::from(diagnostic.range.start()), usize::from(diagnostic.range.end()));
    let from = text
        .floor_char_boundary(start.saturating_sub(REACH))
        .max(whole.start().into())
        .min(start);
    let to = text
        .floor_char_boundary(start + REACH)
        .min(whole.end().into())
        .max(start);
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Information | Severity::Hint => Level::NOTE,
    };
    let source = quotable(&text[from..to]);
    let snippet = Snippet::source(&source)
        .path(name)
        .line_start(lines.line(diagnostic.range.start()) as usize + 1);
    let marked = snippet
        .annotation(AnnotationKind::Primary.span(start - from..end.min(to) - from));
    Renderer::styled().render(&[level
        .primary_title(&diagnostic.message)
        .id(diagnostic.code)
        .element(marked)])
}

/// Replaces what the renderer would pass on to the terminal, keeping every offset.
fn quotable(text: &str) -> String {
    let is_c1 = |c: char| ('\u{80}'..='\u{9f}').contains(&c);
    text.replace("\r\n", " \n").replace('\r', "\n").replace(is_c1, "¤")
}
