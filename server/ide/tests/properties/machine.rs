//! The machine computes what the paper's rules do, as the stepper follows them.
//! Its values also behave as a user would expect: they do not depend on
//! annotations, and they read back as they print.

use filbert_dynamics::{Status, Value, stepper::Expr};
use filbert_ide::Outcome;
use proptest::{collection::vec, prelude::*, sample::select};

use crate::{
    generator::{Flavour, SUM_DECLARATION, any_text, program},
    harness::{Sampled, Tally, for_all, generated, sampled},
    support::{
        CLOSURE_DEPTH, STEPPER_LIMIT, WHOLE_VALUE, errors, print_stepper_result, run,
    },
};

/// The sign of a failed cast, as in `true⟨Bool ⇏ Int⟩`.
const FAILED_CAST: char = '⇏';

/// The stepper cuts a result short at about 4,000 bytes, so one that is longer
/// than this may not be whole.
const LONGEST_WHOLE_RESULT: usize = 3_900;

#[test]
fn the_machine_agrees_with_the_stepper_on_results_and_closures() {
    let compared = Tally::of("results compared");
    let with_closures = Tally::of("results with closures");
    let with_failed_casts = Tally::of("results with failed casts");
    for_all(2000, generated(any_text), |text| {
        let Some(Results { machine, stepper }) = Results::of(&text) else {
            return Ok(());
        };
        compared.add();

        // This is how a closure with a variable in it ends: `?1{x = 2; }`.
        if stepper.contains("; }") {
            with_closures.add();
        }
        if stepper.contains(FAILED_CAST) {
            with_failed_casts.add();
        }
        prop_assert!(
            without_cast_types(&machine) == without_cast_types(&stepper),
            "machine: {}\nstepper: {}",
            machine,
            stepper
        );
        Ok(())
    });
    compared.require(1800);
    with_closures.require(120);
    with_failed_casts.require(30);
}

#[test]
fn a_vaguer_annotation_keeps_the_value() {
    let compared = Tally::of("values compared");
    let programs =
        sampled(|choices| program(choices, &[Flavour::Complete, Flavour::Gradual]));
    for_all(800, programs, |Sampled { case: program, sample }| {
        let (analysis, outcome) = run(&program.text);
        if !errors(&analysis).is_empty() || outcome.status() != Status::Value {
            return Ok(());
        }
        let precise = outcome.print(outcome.result(), WHOLE_VALUE);

        for text in sample.of(1, program.with_one_vaguer_annotation()) {
            let (_, outcome) = run(&text);
            let vague = outcome.print(outcome.result(), WHOLE_VALUE);
            compared.add();
            prop_assert!(
                precise == vague,
                "It gives {}, but\n{}\ngives {}",
                precise,
                text,
                vague
            );
        }
        Ok(())
    });
    compared.require(420);
}

#[test]
fn printed_data_reads_back_as_itself() {
    let compared = Tally::of("values read back");
    let texts = generated(|choices| program(choices, &[Flavour::Complete]).text);
    for_all(600, texts, |text| {
        let (analysis, outcome) = run(&text);
        let ty = analysis.program.ty();
        let printed = outcome.print(outcome.result(), WHOLE_VALUE);

        // A function does not print as code, and `nan` stands for many floats.
        if ty.has_function() || printed.contains("nan") {
            return Ok(());
        }

        let reread = format!("{SUM_DECLARATION}let x: {ty} = {printed} in x");
        let (new_analysis, new_outcome) = run(&reread);
        let new_errors = errors(&new_analysis);
        compared.add();
        prop_assert!(new_errors.is_empty(), "{}\nhas errors: {:?}", reread, new_errors);
        prop_assert!(
            new_outcome.result().digest() == outcome.result().digest(),
            "{}\nhas another value",
            reread
        );
        Ok(())
    });
    compared.require(340);
}

#[test]
fn a_function_cast_again_and_again_checks_what_the_rules_do() {
    let succeeded = Tally::of("calls that succeed");
    let failed = Tally::of("calls that fail a cast");
    for_all(1500, calls_through_casts(), |text| {
        let Results { machine, stepper } = Results::of(&text).unwrap();

        // The machine drops a check that it has made, so once a cast has failed
        // it need not show the same casts as the rules do.
        let agrees = if stepper.contains(FAILED_CAST) {
            failed.add();
            machine.contains(FAILED_CAST)
        } else {
            succeeded.add();
            machine == stepper
        };
        prop_assert!(agrees, "machine: {}\nstepper: {}", machine, stepper);
        Ok(())
    });
    succeeded.require(480);
    failed.require(700);
}

#[test]
fn division_agrees_with_the_rules_at_every_sign_and_width() {
    // The stepper borrows the machine's general arithmetic, so this checks only
    // the machine's own instructions against that.
    let divisors = [1, 2, 3, 7, 8, 1 << 31, 1 << 32, (1 << 32) + 5, i64::MAX];
    for a in [0].into_iter().chain(divisors) {
        for b in divisors {
            let text = format!(
                "[{a} / {b}, (0 - {a}) / {b}, {a} / (0 - {b}), \
                 int_mod({a}, {b}), int_mod(0 - {a}, {b})]"
            );
            let Results { machine, stepper } = Results::of(&text).unwrap();
            assert_eq!(machine, stepper, "{text}");
        }
    }
}

/// Generates a call of a function that is cast through `?` one to three times,
/// as in `(((fun x: Int -> x) : ?) : (? -> Bool))((2 : ?))`.
fn calls_through_casts() -> impl Strategy<Value = String> {
    // `Int` is there twice, so that more of the calls get through every cast.
    let ty = || select(&["?", "Int", "Int", "Bool"]);
    let function = (ty(), select(&["x", "1", "(1 : ?)"]))
        .prop_map(|(parameter, body)| format!("fun x: {parameter} -> {body}"));
    let arrows = vec((ty(), ty()), 1..4);
    let argument = select(&["(2 : ?)", "(true : ?)"]);

    (function, arrows, argument).prop_map(|(mut function, arrows, argument)| {
        for (parameter, result) in arrows {
            function = format!("((({function}) : ?) : ({parameter} -> {result}))");
        }
        format!("{function}({argument})")
    })
}

/// The result of one program by each evaluator, printed in the same way.
struct Results {
    machine: String,
    stepper: String,
}

impl Results {
    /// Evaluates a text both ways. Gives `None` if it is too much for the
    /// stepper to finish or to print.
    fn of(text: &str) -> Option<Self> {
        let (analysis, outcome) = run(text);
        let result = Expr::of_program(&analysis.program).evaluate(STEPPER_LIMIT)?;
        let stepper = print_stepper_result(&result);
        if stepper.len() > LONGEST_WHOLE_RESULT {
            return None;
        }
        let machine = print_with_closures(&outcome, outcome.result(), CLOSURE_DEPTH);
        Some(Self { machine, stepper })
    }
}

/// Prints a value of the machine as the stepper would: each empty hole without
/// its instance number, and with its closure, down to `depth` closures.
fn print_with_closures(outcome: &Outcome, value: &Value, depth: usize) -> String {
    let (text, instances) = outcome.print_linked(value, WHOLE_VALUE);
    let mut printed = String::new();
    let mut copied_up_to = 0;
    for (range, instance) in instances {
        // A non-empty hole prints as its content, which stays as it is.
        if outcome.content(instance).is_some() {
            continue;
        }
        printed += &text[copied_up_to..range.start];
        printed += &format!("?{}", outcome.holes[instance.hole].named.name);
        copied_up_to = range.end;

        if depth > 0 {
            printed.push('{');
            for binding in outcome.bindings(instance) {
                let value = print_with_closures(outcome, binding.value, depth - 1);
                printed += &format!("{} = {value}; ", binding.name);
            }
            printed.push('}');
        }
    }
    printed += &text[copied_up_to..];

    // Only the machine numbers the functions of one name in a result.
    printed.replace(|c| matches!(c, '₀'..='₉'), "")
}

/// Reduces each run of failed casts to one sign: `1⟨Int ⇏ Bool⟩` becomes `1⇏`.
///
/// That keeps which values failed a cast. The two evaluators word the types
/// differently. The machine also keeps no static type for a value that is stuck
/// already, so it may not see a further cast of that value fail.
fn without_cast_types(text: &str) -> String {
    let mut pieces = text.split('⟨');
    let mut reduced = pieces.next().unwrap_or_default().to_string();
    for piece in pieces {
        if !reduced.ends_with(FAILED_CAST) {
            reduced.push(FAILED_CAST);
        }
        if let Some((_types, rest)) = piece.split_once('⟩') {
            reduced += rest;
        }
    }
    reduced
}
