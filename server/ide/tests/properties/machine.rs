//! The machine against the stepper, and what users can tell of both.

use filbert_dynamics::{Status, Value, stepper::Expr};
use filbert_ide::Outcome;

use crate::{
    ensure, errors, for_all,
    generator::{Flavour, any_program, program},
    run,
    theorems::{STEPS, shown},
};

/// As the stepper shows a result: each hole with its closure, and without its instance number.
fn with_closures(outcome: &Outcome, value: &Value, depth: usize) -> String {
    let (text, links) = outcome.print_linked(value, 100_000);
    let (mut out, mut done) = (String::new(), 0);
    for (range, id) in links.into_iter().filter(|link| outcome.content(link.1).is_none())
    {
        out += &format!(
            "{}?{}",
            &text[done..range.start],
            outcome.holes[id.hole].named.name
        );
        if depth > 0 {
            let bindings: String = outcome
                .bindings(id)
                .iter()
                .map(|binding| {
                    format!(
                        "{} = {}; ",
                        binding.name,
                        with_closures(outcome, binding.value, depth - 1)
                    )
                })
                .collect();
            out += &format!("{{{bindings}}}");
        }
        done = range.end;
    }
    out + &text[done..]
}

/// Keeps that a cast failed, and on which value. The two word its types differently; and the
/// machine keeps no static type for what is already stuck, so it may not see a cast of that fail.
fn without_cast_types(text: &str) -> String {
    let mut parts = text.split('⟨');
    let mut out = parts.next().unwrap_or_default().to_string();
    for part in parts {
        out += if out.ends_with('⇏') { "" } else { "⇏" };
        out += part.split_once('⟩').map_or("", |rest| rest.1);
    }
    out
}

#[test]
fn the_machine_agrees_with_the_stepper_on_results_and_closures() {
    let mut compared = 0;
    for_all(2000, |rng| {
        let (analysis, outcome) = run(&any_program(rng).text);
        let Some(result) = Expr::of_program(&analysis.program).evaluate(STEPS) else {
            return Ok(());
        };
        let [machine, stepper] =
            [with_closures(&outcome, outcome.result(), 2), shown(&result)]
                .map(|text| without_cast_types(&text));
        let is_cut = shown(&result).len() > 3900;
        compared += usize::from(!is_cut);
        ensure!(
            is_cut || machine == stepper,
            "{}\nmachine: {machine}\nstepper: {stepper}",
            analysis.text()
        );
        Ok(())
    });
    assert!(compared > 1800, "{compared}");
}

#[test]
fn a_vaguer_annotation_keeps_the_value() {
    for_all(800, |rng| {
        let flavour = if rng.bool() { Flavour::Complete } else { Flavour::Gradual };
        let generated = program(rng, flavour);
        let (analysis, outcome) = run(&generated.text);
        let Some((start, _)) =
            rng.choice(Vec::from_iter(generated.marked.match_indices('‹')))
        else {
            return Ok(());
        };
        if !errors(&analysis).is_empty() || outcome.status() != Status::Value {
            return Ok(());
        }
        let (before, after) = (
            &generated.marked[..start],
            generated.marked[start..].split_once('›').unwrap().1,
        );
        let (vaguer, other) = run(&format!("{before}?{after}").replace(['‹', '›'], ""));
        let [precise, vague] =
            [&outcome, &other].map(|outcome| outcome.print(outcome.result(), 10_000));
        ensure!(
            precise == vague,
            "{}\ngives {precise}, but\n{}\ngives {vague}",
            analysis.text(),
            vaguer.text()
        );
        Ok(())
    });
}

#[test]
fn printed_data_reads_back_as_itself() {
    for_all(600, |rng| {
        let (analysis, outcome) = run(&program(rng, Flavour::Complete).text);
        let (printed, ty) =
            (outcome.print(outcome.result(), 100_000), analysis.program.ty());
        if ty.has_function() {
            return Ok(());
        }
        let (again, other) = run(&format!(
            "{}\nlet x: {ty} = {printed} in x",
            analysis.text().lines().next().unwrap()
        ));
        ensure!(
            errors(&again).is_empty()
                && other.result().digest() == outcome.result().digest()
                || printed.contains("nan"),
            "{}\n{:?}",
            again.text(),
            errors(&again)
        );
        Ok(())
    });
}

/// The result by the machine, and by the rules.
fn both_results(text: &str) -> [String; 2] {
    let (analysis, outcome) = run(text);
    let stepped = Expr::of_program(&analysis.program).evaluate(STEPS).unwrap();
    [with_closures(&outcome, outcome.result(), 0), shown(&stepped)]
}

#[test]
fn a_function_cast_again_and_again_checks_what_the_rules_do() {
    let types = ["?", "Int", "Int", "Bool"];
    for_all(1500, |rng| {
        let casts = rng.usize(1..4);
        let mut pick = |options: &[&'static str]| options[rng.usize(..options.len())];
        let mut function =
            format!("fun x: {} -> {}", pick(&types), pick(&["x", "1", "(1 : ?)"]));
        for _ in 0..casts {
            function =
                format!("((({function}) : ?) : ({} -> {}))", pick(&types), pick(&types));
        }
        let text = format!("{function}({})", pick(&["(2 : ?)", "(true : ?)"]));
        let [machine, stepper] = both_results(&text);
        let both_fail = machine.contains('⇏') && stepper.contains('⇏');
        ensure!(
            both_fail || machine == stepper,
            "{text}\nmachine: {machine}\nstepper: {stepper}"
        );
        Ok(())
    });
}

#[test]
fn division_agrees_with_the_rules_at_every_sign_and_width() {
    let numbers = [0i64, 1, 2, 3, 7, 8, 1 << 31, 1 << 32, (1 << 32) + 5, i64::MAX];
    for (a, b) in numbers
        .iter()
        .flat_map(|&a| numbers[1..].iter().map(move |&b| (a, b)))
    {
        let text = format!(
            "[{a} / {b}, (0 - {a}) / {b}, {a} / (0 - {b}), int_mod({a}, {b}), int_mod(0 - {a}, {b})]"
        );
        let [machine, stepper] = both_results(&text);
        assert_eq!(machine, stepper, "{text}");
    }
}
