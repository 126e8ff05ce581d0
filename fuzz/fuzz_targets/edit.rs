//! Parses, checks and runs any text, then fills its first hole or cuts its middle, and does so again.
#![no_main]

use filbert_ide::{
    Analysis, Document, Limits, Session, TextEdit, TextRange, TextSize, Units,
    format::format, report::Report,
};

const LIMITS: Limits = Limits {
    steps: Some(20_000),
    memory: 8 << 20,
    goes_ahead: false,
};

fn report(session: &mut Session, analysis: &Analysis) -> Report {
    session.load(analysis.program.clone());
    let outcome = session.finish().expect("every text has a result");
    Report {
        steps: 0,
        evaluation: "",
        ..Report::new(analysis, &outcome)
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok((text, _)) = filbert_syntax::decode(bytes) else { return };
    // The last line is what is typed.
    let (text, typed) = text.rsplit_once('\n').unwrap_or((&text, ""));
    let (mut document, mut session) =
        (Document::new(text, Units::Utf16), Session::new(LIMITS));
    let before = document.analyze();
    report(&mut session, &before);
    format(&before.program.file);

    let third =
        |n: usize| TextSize::new(text.floor_char_boundary(text.len() * n / 3) as u32);
    let range = before
        .holes()
        .first()
        .map_or(TextRange::new(third(1), third(2)), |hole| hole.range);
    document.edit(&TextEdit::new(range, typed));
    let after = document.analyze();
    let fresh = Analysis::of(after.text());
    assert_eq!(after.program.file.items, fresh.program.file.items);
    let (resumed, fresh) =
        (report(&mut session, &after), report(&mut Session::new(LIMITS), &fresh));
    assert!(
        resumed.status == "paused" || fresh.status == "paused" || resumed == fresh,
        "{resumed:?}\n{fresh:?}"
    );
});
