//! Advice on habits from other languages is given only when it is right, and
//! the search for it does a bounded amount of work.

use filbert_ide::{
    Analysis,
    actions::{actions, habit_fixed_by},
    diagnostics,
};
use proptest::prelude::*;

use crate::{
    generator::{Flavour, program},
    harness::{Sampled, Tally, for_all, sampled},
    support::{examples, prefixes},
};

/// The one piece of advice that suits half-typed Hazel.
const UNCLOSED_COMMENT: &str = "This comment is not closed.";

/// How many prefixes of a generated program are tried.
const PREFIXES: usize = 12;

#[test]
fn no_example_gets_advice_while_it_is_typed() {
    for text in examples() {
        for typed in prefixes(&text).chain([text.as_str()]) {
            assert_eq!(advice(typed), None, "after typing\n{typed}");
        }
    }
}

#[test]
fn no_example_gets_advice_while_one_of_its_lines_is_typed() {
    for text in examples() {
        // Each state has the rest of the file below it, so only the ends of
        // words are tried.
        for (cursor, _) in text.match_indices(' ') {
            let (typed, rest) = text.split_at(cursor);
            let Some(line_end) = rest.find('\n') else { continue };
            let state = format!("{typed}{}", &rest[line_end..]);
            assert_eq!(advice(&state), None, "in\n{state}");
        }
    }
}

#[test]
fn no_generated_program_gets_advice_while_it_is_typed() {
    let states = Tally::of("states");
    let programs = sampled(|choices| program(choices, &[Flavour::Holey]).to_string());
    for_all(100, programs, |Sampled { case: text, sample }| {
        for typed in sample.of(PREFIXES, prefixes(&text)) {
            prop_assert_eq!(advice(typed), None, "after typing\n{}", typed);
            states.add();
        }
        Ok(())
    });
    states.require(600);
}

#[test]
fn the_search_stops_in_a_long_file_of_habits_and_hides_no_error() {
    const LINES: usize = 10_000;
    let text = "let _ = map(fun x -> x, [1]) in\n".repeat(LINES) + "0";
    let analysis = Analysis::of(&text);
    let found = diagnostics::of_text(&analysis);

    let advised = found.iter().filter(|it| it.message.contains("wrong order")).count();
    assert!((20..LINES / 10).contains(&advised), "{advised} lines have advice");

    let mut lines: Vec<_> =
        found.iter().map(|it| analysis.lines.line(it.range.start())).collect();
    lines.dedup();
    assert_eq!(lines.len(), LINES);
}

/// The message of a text's first habit, other than an unclosed comment.
fn advice(text: &str) -> Option<String> {
    let analysis = Analysis::of(text);
    let mut found = diagnostics::of_text(&analysis);

    // Asking for actions is slow, and every habit says what to write or remove.
    found
        .retain(|it| it.message.contains(" Write `") || it.message.contains(" Remove `"));
    let offered = found.iter().flat_map(|it| actions(&analysis, None, it.range));
    offered
        .filter_map(|action| habit_fixed_by(&analysis, &action))
        .map(|habit| habit.message)
        .find(|message| !message.starts_with(UNCLOSED_COMMENT))
}
