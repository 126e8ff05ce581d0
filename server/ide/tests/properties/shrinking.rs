//! Tests of the tests: a false property is reported with a small program, and
//! a property that checks nothing fails.

use std::cell::Cell;

use filbert_ide::Analysis;
use proptest::prelude::*;

use crate::{
    generator::{Flavour, any_text, program},
    harness::{Tally, find_counterexample, generated},
    history::History,
    support::{WHOLE_VALUE, run},
};

/// Enough cases to refute each of the false properties here.
const CASES: u32 = 2000;

/// The bytes that a program must have to count as large.
const LARGE: usize = 500;

/// The bytes that a program may have and count as small: a line or two.
const SMALL: usize = 150;

/// Shrinks the first large program of which `is_wrong` holds. A small one would
/// show nothing about shrinking, so those pass until a large one has failed.
fn shrunk_from_large(is_wrong: impl Fn(&str) -> bool) -> String {
    let has_failed = Cell::new(false);
    let found = find_counterexample(CASES, generated(any_text), |text| {
        if (has_failed.get() || text.len() >= LARGE) && is_wrong(&text) {
            has_failed.set(true);
            return Err(TestCaseError::fail("wrong"));
        }
        Ok(())
    });
    found.expect("the property should be refuted").text
}

#[test]
fn a_false_claim_about_syntax_shrinks_to_the_one_form() {
    let smallest = shrunk_from_large(|text| text.contains(" ++ "));
    assert_eq!(smallest, r#"(("" ++ ""))"#);
}

#[test]
fn a_false_claim_about_results_shrinks_to_a_small_program() {
    let smallest = shrunk_from_large(|text| {
        let (_, outcome) = run(text);
        outcome.print(outcome.result(), WHOLE_VALUE).contains('⇏')
    });

    // A failed cast may need several parts that work together, such as a
    // function and its call, so the smallest program is not known beforehand.
    assert!(smallest.len() <= SMALL, "{smallest}");
}

#[test]
fn a_false_claim_about_edits_shrinks_to_one_edit_of_a_small_program() {
    let histories =
        generated(|choices| History::of(program(choices, &[Flavour::Holey]), choices));
    let found = find_counterexample(CASES, histories, |History { versions }| {
        let hole_counts = versions.iter().map(|text| Analysis::of(text).holes().len());
        prop_assert!(hole_counts.is_sorted(), "An edit has removed a hole");
        Ok(())
    });
    assert_eq!(found.unwrap().text, "# version 0 #\n(?h1)\n# version 1 #\n((0))\n");
}

#[test]
fn a_panic_is_shrunk_like_any_other_failure() {
    let found = find_counterexample(CASES, generated(any_text), |text| {
        assert!(!text.contains("^^probe(0)"), "a planted panic");
        Ok(())
    });
    let found = found.unwrap();
    assert_eq!(found.text, "((^^probe(0)))");
    assert_eq!(found.complaint, "a planted panic");
}

#[test]
#[should_panic(expected = "checked too little")]
fn a_property_that_skips_every_case_fails() {
    Tally::of("cases checked").require(1);
}
