//! The paper's theorems about elaboration and reduction, on the stepper.
//!
//! The paper proves them for a small calculus. Here they are tested for the
//! whole language, and the first test shows that the programs do span it.

use std::{cell::RefCell, collections::BTreeSet, fmt::Debug, iter};

use filbert_dynamics::{
    NamedHole,
    stepper::{CallFolder, Expr, Final, Stride, Style},
};
use filbert_ide::Analysis;
use proptest::{prelude::*, test_runner::TestCaseResult};

use crate::{
    generator::{Flavour, any_text, program},
    harness::{Sampled, Tally, for_all, generated, sampled},
    support::{STEPPER_LIMIT, errors, print_stepper_result},
};

/// How many states of one reduction are checked. Most reductions end sooner.
const MOST_STATES: usize = 300;

/// The forms of term that generated programs must have between them.
const TERM_FORMS: &str = "Literal Local Import Constant Builtin Fun Apply TypeFun \
    TypeApply Fix Let If Case Logic Unary Binary Tuple List Cons Construct Hole \
    NonEmptyHole Undefined Cast Test Probe Filter Meta";

/// The forms of pattern that generated programs must have between them.
const PATTERN_FORMS: &str = "Wildcard Bind Literal Tuple List Cons Construct Hole Marked";

/// The rules that the reductions of generated programs must use between them.
/// `ITCastId` is left out, as no cast is made between equal types. One arises
/// only seldom, as when `?` is substituted for a type variable.
const RULES: &str = "ITLam ITApCast ITCastSucceed ITCastFail ITGround ITExpand \
    ITCastTuple ITCastNil ITCastCons ITCastSum ITTypLam ITTypApCast ITFix ITLet ITIf \
    ITCase ITLogic ITOperator ITBuiltin ITTest ITProbe ITFilter";

#[test]
fn the_generator_reaches_every_form_and_every_rule() {
    let term_forms = Checklist::of(TERM_FORMS);
    let pattern_forms = Checklist::of(PATTERN_FORMS);
    let rules = Checklist::of(RULES);
    let finished = Tally::of("programs with no hole or error");
    let with_holes = Tally::of("programs with holes but no error");
    let with_errors = Tally::of("programs with errors");

    for_all(600, generated(any_text), |text| {
        let analysis = Analysis::of(&text);
        let errors = errors(&analysis);
        let parses = analysis.program.file.problems.is_empty();
        prop_assert!(parses, "It has syntax errors: {:?}", errors);

        for item in &analysis.program.items {
            let core = &item.checked.core;
            core.terms.values().for_each(|term| term_forms.tick(&term.kind));
            core.patterns
                .values()
                .for_each(|pattern| pattern_forms.tick(&pattern.kind));
        }
        for step in states(&analysis).filter_map(|state| state.step()) {
            rules.tick(&step.rule);
        }

        if !errors.is_empty() {
            with_errors.add();
        } else if analysis.holes().is_empty() {
            finished.add();
        } else {
            with_holes.add();
        }
        Ok(())
    });

    term_forms.require_all();
    pattern_forms.require_all();
    rules.require_all();
    finished.require(180);
    with_holes.require(170);
    with_errors.require(110);
}

#[test]
fn elaborability_and_typed_elaboration() {
    for_all(600, generated(any_text), |text| {
        let analysis = Analysis::of(&text);
        let elaborated = Expr::of_program(&analysis.program);
        let ty = analysis.program.ty();
        prop_assert!(
            elaborated.ty == ty,
            "It has the type {}, but elaborates at {}",
            ty,
            elaborated.ty
        );
        check_well_typed(&elaborated)
    });
}

#[test]
fn preservation_progress_and_finality() {
    let steps = Tally::of("states that step");
    let finals = Tally::of("final states");
    for_all(400, generated(any_text), |text| {
        let analysis = Analysis::of(&text);
        let ty = analysis.program.ty().unroll();
        for state in states(&analysis) {
            // Preservation: every state has the program's type.
            check_well_typed(&state)?;
            if state.ty.unroll() != ty {
                return Err(counterexample(&state, "The type has changed"));
            }

            // Progress and finality: it is final or it steps, and never both.
            match (state.finality(), state.step()) {
                (None, Some(_)) => steps.add(),
                (Some(_), None) => finals.add(),
                (None, None) => return Err(counterexample(&state, "No rule applies")),
                (Some(_), Some(_)) => {
                    return Err(counterexample(&state, "A final form steps"));
                }
            }
        }
        Ok(())
    });
    steps.require(4300);
    finals.require(360);
}

#[test]
fn complete_elaboration_preservation_and_progress() {
    let values = Tally::of("values reached");
    let texts = generated(|choices| program(choices, &[Flavour::Complete]).text);
    for_all(400, texts, |text| {
        // The generator may put a rule after one that matches everything. That
        // is an error, but it puts no hole into the program.
        let analysis = Analysis::of(&text);
        let mut errors = errors(&analysis);
        errors.retain(|error| !error.starts_with("No value can reach"));
        prop_assert!(errors.is_empty(), "It has errors: {:?}", errors);

        for state in states(&analysis) {
            if !state.is_complete() {
                return Err(counterexample(&state, "There is a hole, a cast or a `?`"));
            }
            match (state.finality(), state.step()) {
                (_, Some(_)) => {}
                (Some(Final::Value), None) => values.add(),
                (_, None) => {
                    return Err(counterexample(&state, "It stops short of a value"));
                }
            }
        }
        Ok(())
    });
    values.require(360);
}

#[test]
fn filling_keeps_the_type_and_commutes_with_steps() {
    let removed = Tally::of("holes seen to go");
    let compared = Tally::of("results compared");
    let programs = sampled(|choices| program(choices, &[Flavour::Holey]));
    for_all(600, programs, |Sampled { case: program, sample }| {
        let analysis = Analysis::of(&program.text);
        let states: Vec<_> = states(&analysis).collect();

        for hole in sample.of(1, analysis.holes()) {
            let Some(fill) = program.fills.iter().find(|fill| fill.hole == hole.name)
            else {
                continue;
            };
            let fill = elaborate_fill(&analysis, hole, &fill.text);
            let filled_first = states[0].fill(&hole.name, &fill);

            // Were filling to do nothing, it would commute with anything.
            if shows_hole(&states[0], &hole.name) {
                removed.add();
            }
            if shows_hole(&filled_first, &hole.name) {
                return Err(counterexample(
                    &filled_first,
                    "The filled hole is still there",
                ));
            }

            let Some(fresh) = filled_first.evaluate(STEPPER_LIMIT) else { continue };
            let fresh = print_stepper_result(&fresh);

            // To fill the first state again would compare a result with itself.
            for (steps, state) in sample.of(1, states.iter().enumerate().skip(1)) {
                let filled_later = state.fill(&hole.name, &fill);
                check_well_typed(&filled_later)?;
                let Some(resumed) = filled_later.evaluate(STEPPER_LIMIT) else {
                    continue;
                };
                let resumed = print_stepper_result(&resumed);
                compared.add();
                prop_assert!(
                    fresh == resumed,
                    "Filling ?{} first gives {}, but after {} steps it gives {}",
                    hole.name,
                    fresh,
                    steps,
                    resumed
                );
            }
        }
        Ok(())
    });
    removed.require(150);
    compared.require(350);
}

#[test]
fn folding_calls_changes_no_result() {
    let folded = Tally::of("calls folded");
    for_all(300, generated(any_text), |text| {
        let mut state = Expr::of_program(&Analysis::of(&text).program);
        let Some(expected) = state.evaluate(STEPPER_LIMIT) else { return Ok(()) };

        let mut folder = CallFolder::default();
        while let Some(stride) = folder.advance(&state, || true) {
            state = match stride {
                Stride::Step(step) => step.result,
                Stride::Definition(result) => result,
                Stride::Call(call) => {
                    folded.add();
                    call.result.unwrap()
                }
            };
        }
        check_well_typed(&state)?;
        prop_assert_eq!(print_stepper_result(&state), print_stepper_result(&expected));
        Ok(())
    });
    folded.require(60);
}

/// Lists the states of a program's reduction, from its elaboration on.
fn states(analysis: &Analysis) -> impl Iterator<Item = Expr> {
    let first = Expr::of_program(&analysis.program);
    iter::successors(Some(first), |state| Some(state.step()?.result)).take(MOST_STATES)
}

/// Whether the text of a state has the hole with this name.
fn shows_hole(state: &Expr, name: &str) -> bool {
    let (printed, _) = state.print(Style::Casts, &[]);
    let mut words =
        printed.split(|letter: char| !letter.is_alphanumeric() && letter != '?');
    words.any(|word| word.strip_prefix('?') == Some(name))
}

/// Checks a state against the paper's type assignment.
fn check_well_typed(state: &Expr) -> TestCaseResult {
    state
        .check_types()
        .map_err(|complaint| counterexample(state, &complaint))
}

/// Makes a failure that shows the state at fault, with its casts.
fn counterexample(state: &Expr, complaint: &str) -> TestCaseError {
    let (printed, _) = state.print(Style::Casts, &[]);
    TestCaseError::fail(format!("{complaint}, in the state\n{printed}"))
}

/// Elaborates `text` in the scope of a hole, and at the hole's type.
fn elaborate_fill(analysis: &Analysis, hole: &NamedHole, text: &str) -> Expr {
    let program = &analysis.program;
    let checked = &program.items[hole.item].checked;
    let place = checked
        .exprs
        .iter()
        .find(|&(id, _)| checked.syntax[id].range == hole.hole.range)
        .map(|(_, info)| info);
    let fragment = program.check_fragment(hole.item, place, text, Some(&hole.hole.ty));
    Expr::of_fill(&fragment, program, hole.item)
}

/// The variants of an enum that a test has yet to see.
struct Checklist {
    unseen: RefCell<BTreeSet<&'static str>>,
}

impl Checklist {
    /// Makes a checklist from the names of variants, parted by spaces.
    fn of(names: &'static str) -> Self {
        Self { unseen: RefCell::new(names.split(' ').collect()) }
    }

    /// Ticks off the variant of a value, which `Debug` prints first.
    fn tick(&self, value: &impl Debug) {
        let printed = format!("{value:?}");
        let name = printed.split(|letter: char| !letter.is_alphabetic()).next();
        self.unseen.borrow_mut().remove(name.unwrap_or_default());
    }

    #[track_caller]
    fn require_all(&self) {
        let unseen = self.unseen.borrow();
        assert!(unseen.is_empty(), "No program reached {unseen:?}");
    }
}
