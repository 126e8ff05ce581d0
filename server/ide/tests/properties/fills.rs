//! What the editor offers is safe, and asking for it never fails.

use std::ops::Range;

use filbert_ide::{
    Analysis, Live, Selection, Settings, TextEdit, TextRange, TextSize,
    actions::{ActionKind, actions},
    completion,
    evaluate::evaluate,
    highlight, hints, hover, navigation, outline, rename, signature, steps,
};
use proptest::{prelude::*, test_runner::TestCaseResult};

use crate::{
    generator::{Flavour, any_text, program},
    harness::{Choices, Sampled, Tally, for_all, sampled},
    support::{errors, offset, range, run},
};

/// How many cursors are tried in each text, apart from the one at its end.
const CURSORS: usize = 9;

/// The bytes in a careless selection, which starts and ends wherever it may.
const CARELESS_LENGTH: usize = 10;

/// How each of the lines starts that can end a reduction sequence.
const ENDINGS: [&str; 4] =
    ["This is a value", "This is indeterminate", "The test", "Stopped here"];

#[test]
fn an_offered_fill_adds_no_static_error() {
    let applied = Tally::of("fills and mends applied");
    let texts =
        sampled(|choices| program(choices, &[Flavour::Holey, Flavour::Broken]).text);
    for_all(300, texts, |Sampled { case: text, sample }| {
        let (analysis, outcome) = run(&text);
        let live = Live {
            analysis: &analysis,
            outcome: &outcome,
            selection: &Selection::default(),
            settings: &Settings::default(),
        };
        let errors_before = errors(&analysis);

        for hole in sample.of(1, analysis.holes()) {
            let cursor = TextRange::empty(hole.range.start());
            for action in actions(&analysis, Some(live), cursor) {
                if !matches!(action.kind, ActionKind::Fill | ActionKind::Mend) {
                    continue;
                }
                let filled = TextEdit::apply_all(&action.edits, &text);
                let errors_after = errors(&Analysis::of(&filled));
                let has_new_error =
                    errors_after.iter().any(|error| !errors_before.contains(error));
                applied.add();
                prop_assert!(
                    !has_new_error && errors_after.len() <= errors_before.len(),
                    "{:?} gives\n{}\nwhich has the errors {:?}",
                    action.title,
                    filled,
                    errors_after
                );
            }
        }
        Ok(())
    });
    applied.require(360);
}

#[test]
fn every_feature_answers_within_the_text_wherever_the_cursor_is() {
    let ranges_checked = Tally::of("ranges checked");
    let signatures = Tally::of("signatures checked");
    let stepped = Tally::of("selections stepped");
    for_all(150, sampled(text_with_a_gap), |Sampled { case: text, sample }| {
        let (analysis, outcome) = run(&text);
        let live = Live {
            analysis: &analysis,
            outcome: &outcome,
            selection: &Selection::default(),
            settings: &Settings { type_hints: true, ..Settings::default() },
        };

        // The end of the text is where an unclosed form is open.
        let mut cursors = sample.of(CURSORS, text.char_indices().map(|(index, _)| index));
        cursors.push(text.len());

        let mut ranges = ranges_for_whole_text(live);
        for index in cursors {
            let cursor = offset(index);
            let careless =
                range(index, text.floor_char_boundary(index + CARELESS_LENGTH));
            ranges.extend(ranges_for_cursor(live, cursor));
            check_signature(&analysis, cursor, &signatures)?;
            check_watches(live, cursor)?;

            // A careless selection is seldom an expression, so take also the
            // smallest piece of syntax around the cursor.
            let syntactic = outline::selections(&analysis, cursor).into_iter().next();
            for selection in [careless].into_iter().chain(syntactic) {
                check_evaluation_and_steps(live, selection, &stepped)?;
            }
            for selection in [TextRange::empty(cursor), careless] {
                let offered = actions(&analysis, Some(live), selection);
                let edits = offered.into_iter().flat_map(|action| action.edits);
                ranges.extend(edits.map(|edit| edit.range));
            }
        }

        for range in ranges {
            ranges_checked.add();
            let is_within = text.get(Range::<usize>::from(range)).is_some();
            prop_assert!(is_within, "{:?} is not a part of the text", range);
        }
        Ok(())
    });
    ranges_checked.require(23000);
    signatures.require(110);
    stepped.require(780);
}

/// Generates a program and cuts a part out of it, often up to its end.
fn text_with_a_gap(choices: &Choices) -> String {
    let whole = any_text(choices);
    let gap_length = choices.within(0..whole.len());
    let start = whole.floor_char_boundary(choices.within(0..whole.len()));
    let end = whole.floor_char_boundary(start + gap_length);
    format!("{}{}", &whole[..start], &whole[end..])
}

/// Collects the ranges from the features that cover the whole text.
fn ranges_for_whole_text(live: Live) -> Vec<TextRange> {
    let analysis = live.analysis;
    let whole = analysis.program.file.range();
    let mut ranges = Vec::new();
    ranges.extend(highlight::highlight(analysis, whole).iter().map(|token| token.range));
    ranges.extend(
        hints::hints(live, whole)
            .iter()
            .map(|hint| TextRange::empty(hint.offset)),
    );
    ranges.extend(outline::symbols(analysis).iter().map(|symbol| symbol.range));
    ranges.extend(outline::lenses(live).into_iter().map(|(range, _title)| range));
    ranges
}

/// Collects the ranges from the features that answer for a cursor.
fn ranges_for_cursor(live: Live, cursor: TextSize) -> Vec<TextRange> {
    let analysis = live.analysis;
    let mut ranges = outline::selections(analysis, cursor);
    ranges.extend(hover::hover(analysis, Some(live), cursor).map(|hover| hover.range));
    ranges.push(completion::complete(analysis, Some(live), cursor).range);

    let (definition, uses) = navigation::references(analysis, cursor);
    ranges.extend(definition);
    ranges.extend(uses);
    ranges.extend(navigation::type_definition(analysis, cursor));

    let renaming = rename::rename(analysis, cursor, "other").unwrap_or_default();
    ranges.extend(renaming.iter().map(|edit| edit.range));
    ranges
}

/// Checks that the active parameter of a signature is a part of its label.
fn check_signature(
    analysis: &Analysis,
    cursor: TextSize,
    checked: &Tally,
) -> TestCaseResult {
    let Some(help) = signature::signature(analysis, cursor) else { return Ok(()) };
    if help.parameters.is_empty() {
        return Ok(());
    }
    checked.add();
    let active = help.parameters.get(help.active);
    prop_assert!(
        active.is_some_and(|part| help.label.get(part.clone()).is_some()),
        "At {:?}, {:?} has no parameter {}",
        cursor,
        help.label,
        help.active
    );
    Ok(())
}

/// Watches a variable that may not be in scope, which must only not panic, and
/// a constant, which must have a value anywhere.
fn check_watches(live: Live, cursor: TextSize) -> TestCaseResult {
    let watches = live.inspect(cursor, &["v1".into(), "!false".into()]).watches;
    let constant = &watches[1];
    prop_assert!(
        constant.value.is_some() && constant.ty.as_deref() == Some("Bool"),
        "At {:?}, a watch gives {:?}",
        cursor,
        constant
    );
    Ok(())
}

/// Checks that a selection can be stepped if and only if it can be evaluated.
fn check_evaluation_and_steps(
    live: Live,
    selection: TextRange,
    stepped: &Tally,
) -> TestCaseResult {
    let selected = &live.analysis.text()[selection];
    let evaluated = evaluate(live, selection);
    match steps::of_selection(live, selection, false) {
        Ok(sequence) => {
            let ending = sequence.rsplit("\n\n").next().unwrap_or_default();
            prop_assert!(
                ENDINGS.iter().any(|start| ending.starts_with(start)),
                "The steps of {:?} break off:\n{}",
                selected,
                sequence
            );
            // An evaluation that succeeds gives `value : type`.
            prop_assert!(
                evaluated.contains(" : "),
                "{:?} has steps, but evaluating it gives {:?}",
                selected,
                evaluated
            );
            if !selected.trim().is_empty() {
                stepped.add();
            }
        }
        // A cursor is stepped where it is, but it evaluates the whole program.
        Err(refusal) if selected.trim().is_empty() => prop_assert!(
            refusal.contains("local variables") || refusal.contains("whole expression"),
            "A cursor is refused with {:?}",
            refusal
        ),
        // A selection may be no expression, or may need local variables.
        Err(refusal) => prop_assert_eq!(
            refusal,
            evaluated,
            "Stepping refuses {:?}, but evaluating does not refuse it alike",
            selected
        ),
    }
    Ok(())
}
