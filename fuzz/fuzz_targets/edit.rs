//! Checks that every text has a meaning, and that an edit gives the same as
//! starting afresh.
//!
//! The input is a program, followed by one line that is typed into it. The
//! program is parsed, checked, run and formatted, none of which may panic. Then
//! the line replaces its first hole, or else the middle third of its text. The
//! edited document must have the same tree and report as a new one.

#![no_main]

use filbert_ide::{
    Analysis, Document, Limits, Session, TextEdit, TextRange, TextSize, Units,
    format::format, report::Report,
};

/// Tight limits, so that an endless program costs the fuzzer little time.
const LIMITS: Limits = Limits {
    steps: Some(20_000),
    memory: 8 << 20,
    goes_ahead: false,
};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok((text, _encoding)) = filbert_syntax::decode(bytes) {
        let (program, typed) = text.rsplit_once('\n').unwrap_or((&text, ""));
        check_edit(program, typed);
    }
});

fn check_edit(program: &str, typed: &str) {
    let mut document = Document::new(program, Units::Utf16);
    let mut session = Session::new(LIMITS);
    let before = document.analyze();
    comparable_report(&mut session, &before);
    format(&before.program.file);

    let replaced = match before.holes().first() {
        Some(hole) => hole.range,
        None => middle_third(program),
    };
    document.edit(&TextEdit::new(replaced, typed));

    let edited = document.analyze();
    let fresh = Analysis::of(edited.text());
    assert_eq!(edited.program.file.items, fresh.program.file.items);

    let resumed_report = comparable_report(&mut session, &edited);
    let fresh_report = comparable_report(&mut Session::new(LIMITS), &fresh);

    // Resuming saves steps, so the two may pause at different points.
    if resumed_report.status != "paused" && fresh_report.status != "paused" {
        assert_eq!(resumed_report, fresh_report);
    }
}

/// Evaluates a program, and returns its report without the two fields that tell
/// whether it was resumed.
fn comparable_report(session: &mut Session, analysis: &Analysis) -> Report {
    session.load(analysis.program.clone());
    let outcome = session.finish().expect("every text has a result");
    Report {
        steps: 0,
        evaluation: "",
        ..Report::new(analysis, &outcome)
    }
}

fn middle_third(text: &str) -> TextRange {
    let start = text.floor_char_boundary(text.len() / 3);
    let end = text.floor_char_boundary(text.len() * 2 / 3);
    TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32))
}
