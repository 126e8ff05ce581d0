//! The paper's theorems, about elaboration and the stepper.

use std::collections::BTreeSet;

use filbert_dynamics::stepper::{Expr, Final, Style};
use filbert_ide::Analysis;

use crate::{
    ensure, errors, for_all,
    generator::{Flavour, any_program, program},
};

pub const STEPS: usize = 20_000;

pub fn shown(expr: &Expr) -> String {
    expr.print(Style::Result { closures: 2 }, &[]).0
}

/// Every state of a program's reduction.
fn states(analysis: &Analysis) -> impl Iterator<Item = Expr> {
    std::iter::successors(Some(Expr::of_program(&analysis.program)), |expr| {
        expr.step().map(|step| step.result)
    })
    .take(300)
}

#[test]
fn the_generator_reaches_every_form_and_every_rule() {
    let (mut seen, mut verdicts) = (BTreeSet::new(), BTreeSet::new());
    let head = |debug: String| {
        debug.split(|c: char| !c.is_alphabetic()).next().unwrap().to_string()
    };
    for_all(600, |rng| {
        let analysis = Analysis::of(&any_program(rng).text);
        for core in analysis.program.items.iter().map(|item| &item.checked.core) {
            seen.extend(core.terms.values().map(|term| head(format!("{:?}", term.kind))));
            seen.extend(
                core.patterns
                    .values()
                    .map(|pattern| head(format!("Pattern{:?}", pattern.kind))),
            );
        }
        seen.extend(
            states(&analysis)
                .filter_map(|state| Some(format!("{:?}", state.step()?.rule))),
        );
        verdicts.insert((errors(&analysis).is_empty(), analysis.holes().is_empty()));
        ensure!(
            analysis.program.file.problems.is_empty(),
            "{}\n{:?}",
            analysis.text(),
            errors(&analysis)
        );
        Ok(())
    });
    let terms = "Literal Local Import Constant Builtin Fun Apply TypeFun TypeApply Fix Let If Case Logic Unary Binary Tuple List Cons Construct Hole NonEmptyHole Undefined Cast Test Probe Filter Meta";
    let patterns = "Wildcard Bind Literal Tuple List Cons Construct Hole Marked"
        .split(' ')
        .map(|form| format!("Pattern{form}"));
    let rules = "Lam ApCast CastSucceed CastFail Ground Expand CastTuple CastNil CastCons CastSum TypLam TypApCast Fix Let If Case Logic Operator Builtin Test Probe Filter";
    let wanted = terms
        .split(' ')
        .map(String::from)
        .chain(patterns)
        .chain(rules.split(' ').map(|rule| format!("IT{rule}")));
    assert_eq!(Vec::from_iter(wanted.filter(|form| !seen.contains(form))), [""; 0]);
    assert!(
        [(true, true), (true, false), (false, false)]
            .iter()
            .all(|verdict| verdicts.contains(verdict)),
        "{verdicts:?}"
    );
}

#[test]
fn elaborability_and_typed_elaboration() {
    for_all(600, |rng| {
        let analysis = Analysis::of(&any_program(rng).text);
        let expr = Expr::of_program(&analysis.program);
        ensure!(
            expr.ty == analysis.program.ty(),
            "{}\nelaborates at {}",
            analysis.text(),
            expr.ty
        );
        expr.check_types()
            .map_err(|complaint| format!("{}\n{complaint}", analysis.text()))
    });
}

#[test]
fn preservation_progress_and_finality() {
    for_all(400, |rng| {
        let analysis = Analysis::of(&any_program(rng).text);
        for state in states(&analysis) {
            let complain = |what: &str| {
                format!(
                    "{}\n{what} in {}",
                    analysis.text(),
                    state.print(Style::Casts, &[]).0
                )
            };
            state.check_types().map_err(|complaint| complain(&complaint))?;
            ensure!(
                state.ty.unroll() == analysis.program.ty().unroll(),
                "{}",
                complain("another type")
            );
            match (state.finality(), state.step()) {
                (None, None) => return Err(complain("no progress")),
                (Some(_), Some(_)) => return Err(complain("a step from a final form")),
                _ => {}
            }
        }
        Ok(())
    });
}

#[test]
fn complete_elaboration_preservation_and_progress() {
    for_all(400, |rng| {
        let analysis = Analysis::of(&program(rng, Flavour::Complete).text);
        ensure!(
            errors(&analysis)
                .iter()
                .all(|error| error.starts_with("No value can reach")),
            "{}\n{:?}",
            analysis.text(),
            errors(&analysis)
        );
        for state in states(&analysis) {
            let is_sound = state.is_complete()
                && (state.step().is_some() || state.finality() == Some(Final::Value));
            ensure!(
                is_sound,
                "{}\nreaches {}",
                analysis.text(),
                state.print(Style::Casts, &[]).0
            );
        }
        Ok(())
    });
}

#[test]
fn filling_keeps_the_type_and_commutes_with_steps() {
    let mut filled = 0;
    for_all(600, |rng| {
        let generated = program(rng, Flavour::Holey);
        let analysis = Analysis::of(&generated.text);
        let Some((hole, text)) = generated.fills.iter().find_map(|(name, text)| {
            Some((analysis.holes().iter().find(|hole| hole.name == *name)?, text))
        }) else {
            return Ok(());
        };
        let checked = &analysis.program.items[hole.item].checked;
        let place = checked
            .exprs
            .iter()
            .find(|(id, _)| checked.syntax[*id].range == hole.hole.range)
            .map(|place| place.1);
        let fill = Expr::of_fill(
            &analysis
                .program
                .check_fragment(hole.item, place, text, Some(&hole.hole.ty)),
            &analysis.program,
            hole.item,
        );
        let states: Vec<_> = states(&analysis).collect();
        let [first, later] = [&states[0], &states[rng.usize(..states.len())]]
            .map(|state| state.fill(&hole.name, &fill));
        let complain = |what: String| {
            format!("{}\nwith {} = {text}\n{what}", generated.text, hole.name)
        };
        later.check_types().map_err(complain)?;
        let Some((fresh, resumed)) = first.evaluate(STEPS).zip(later.evaluate(STEPS))
        else {
            return Ok(());
        };
        filled += 1;
        ensure!(
            shown(&fresh) == shown(&resumed),
            "{}",
            complain(format!("{}\n{}", shown(&fresh), shown(&resumed)))
        );
        Ok(())
    });
    assert!(filled > 200, "{filled}");
}
