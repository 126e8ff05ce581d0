//! Where casts and holes end up in the core, which no message shows.

use crate::{
    core::{Core, HoleKind, TermKind},
    testing::check,
};

/// Calls `describe` on the core of the last item of a program.
fn in_core(text: &str, describe: impl FnOnce(&Core, &str) -> Vec<String>) -> Vec<String> {
    let program = check(text);
    let checked = &program.items.last().unwrap().checked;
    describe(&checked.core, &checked.syntax.text)
}

/// Each cast in the last item, as `text: from => to`.
fn casts(text: &str) -> Vec<String> {
    in_core(text, |core, text| {
        let mut casts = Vec::new();
        for term in core.terms.values() {
            if let TermKind::Cast(inner) = term.kind {
                casts.push(format!(
                    "{}: {} => {}",
                    &text[term.range], core[inner].ty, term.ty
                ));
            }
        }
        casts
    })
}

/// Each hole in the last item, as `text :: type [variables in scope]`.
fn holes(text: &str) -> Vec<String> {
    in_core(text, |core, text| {
        let mut holes = Vec::new();
        for hole in core.holes.values() {
            let mut contents = text[hole.range].to_string();
            if hole.kind == HoleKind::NonEmpty {
                contents = format!("{{! {contents} !}}");
            }
            let visible = core.visible(hole.scope).into_iter();
            let scope: Vec<_> = visible
                .map(|id| format!("{}: {}", core[id].name, core[id].ty))
                .collect();
            holes.push(format!("{contents} :: {} [{}]", hole.ty, scope.join(", ")));
        }
        holes
    })
}

#[test]
fn the_papers_example_gets_its_casts_apart_from_the_identity() {
    assert_eq!(
        casts("(fun x: ? -> x(1))(2)"),
        ["x: ? => ? -> ?", "1: Int => ?", "2: Int => ?"]
    );
}

#[test]
fn a_cast_that_can_fail_moves_into_the_branches() {
    // The inner `if` synthesizes `?`, and is cast only when it is joined.
    let text = "let x: ? = 1 in if true then 1 else if true then x else x";
    assert_eq!(casts(text), ["x: ? => Int", "x: ? => Int"]);
}

#[test]
fn a_scrutinee_is_cast_only_if_its_patterns_agree_on_a_ground_type() {
    assert_eq!(casts("let x: ? = 1 in case x | [1] => 1 | _ => 2 end"), ["x: ? => [?]"]);
    assert!(casts("let x: ? = 1 in case x | [1] => 1 | true => 2 end").is_empty());
}

#[test]
fn a_hole_that_is_called_gets_the_matched_arrow_type() {
    assert_eq!(holes("?(1)"), ["? :: ? -> ? []"]);
}

#[test]
fn a_mark_has_the_type_of_its_goal() {
    assert_eq!(holes("1 + true"), ["{! true !} :: Int []"]);
    assert_eq!(holes("true(1)"), ["{! true !} :: ? -> ? []"]);
}

#[test]
fn a_hole_sees_neither_shadowed_nor_hidden_variables() {
    assert_eq!(
        holes("fun a: Int -> fun b: Int -> fun a: Bool -> b + ?"),
        ["? :: Int [b: Int, a: Bool]"]
    );
    assert_eq!(holes("fun f -> f(_, ?)"), ["? :: ? [f: ?]"]);
}

#[test]
fn a_draft_finds_the_type_of_a_recursive_function_and_leaves_nothing_behind() {
    assert_eq!(
        holes("(let f = fun n: Int -> f(n) + ? in f)"),
        ["? :: Int [f: Int -> Int, n: Int]"]
    );
}
