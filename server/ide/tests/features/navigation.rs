//! Definitions, references, the outline and semantic tokens.

use expect_test::expect;
use filbert_ide::{
    highlight::{Class, highlight},
    navigation, outline,
};

use crate::{drawn, with_live};

const SHAPES: &str = "# Shapes, #
# and more. #
type Shape = Dot + Box(Int) in
module M = {
  let size = fun s: Shape ->
    case s
    | Dot => 0
    | Box(n) => $0n + ?
    end
} in
M.size(Box(length([])))";

/// Draws the definition and the uses of the name at the cursor.
fn references(marked: &str) -> String {
    with_live(marked, |live, cursor| {
        let (definition, uses) = navigation::references(live.analysis, cursor.start());
        assert_eq!(definition, navigation::definition(live.analysis, cursor.start()));

        let mut notes = vec![(definition.unwrap(), "here".to_string())];
        notes.extend(uses.into_iter().map(|range| (range, String::new())));
        drawn(live.analysis, notes)
    })
}

#[test]
fn definitions_and_references_cover_every_sort_of_name() {
    let texts = [
        "let x = 1 in let f = fun x -> x in f($0x) + x",
        "type T = A + B in case A | $0A => 1 | B => 2 end",
        "type T = Int in let x: $0T = 1 in (x : T)",
        "module M = { let a = 1 } in M.$0a + (M.a",
    ];
    expect![[r#"
        let ⟦x⟧«here» = 1 in let f = fun x -> x in f(⟦x⟧) + ⟦x⟧
        type T = ⟦A⟧«here» + B in case ⟦A⟧ | ⟦A⟧ => 1 | B => 2 end
        type ⟦T⟧«here» = Int in let x: ⟦T⟧ = 1 in (x : ⟦T⟧)
        module M = { let ⟦a⟧«here» = 1 } in M.⟦a⟧ + (M.⟦a⟧"#]]
    .assert_eq(&texts.map(references).join("\n"));
}

#[test]
fn type_definition_finds_the_alias_of_an_element() {
    let text = "type P = (Int, Int) in let ps: [P] = [] in $0ps";
    let shown = with_live(text, |live, cursor| {
        let alias = navigation::type_definition(live.analysis, cursor.start()).unwrap();
        drawn(live.analysis, [(alias, String::new())])
    });
    expect!["type ⟦P⟧ = (Int, Int) in let ps: [P] = [] in ps"].assert_eq(&shown);
}

#[test]
fn symbols_have_constructors_and_members_as_children() {
    let symbols = with_live(SHAPES, |live, _| outline::symbols(live.analysis));
    let mut shown = Vec::new();
    for symbol in &symbols {
        let children: Vec<_> = symbol.children.iter().map(|child| child.name).collect();
        shown.push(format!("{} {children:?}", symbol.name));
    }
    expect![[r#"Shape ["Dot", "Box"], M ["size"]"#]].assert_eq(&shown.join(", "));
}

#[test]
fn folds_cover_comments_and_forms_of_several_lines() {
    let folds = with_live(SHAPES, |live, _| outline::folds(live.analysis));
    let lines: Vec<_> = folds.iter().map(|fold| fold.first..=fold.last).collect();
    assert_eq!(lines, [0..=1, 3..=9, 4..=8, 5..=8]);
}

#[test]
fn selections_grow_from_a_word_to_its_rule() {
    with_live(SHAPES, |live, cursor| {
        let ranges = outline::selections(live.analysis, cursor.start());
        let texts: Vec<_> =
            ranges.iter().map(|&range| &live.analysis.text()[range]).collect();
        assert_eq!(texts[..3], ["n", "n + ?", "| Box(n) => n + ?"]);
    });
}

#[test]
fn lenses_count_the_tests_and_give_the_result() {
    let text = "test true end;\ntest ? end;\n6 * 7";
    let shown = with_live(text, |live, _| drawn(live.analysis, outline::lenses(live)));
    expect![[r#"
         «Tests: 1 passed, 1 indeterminate»test true end;
        test ? end;
         «Result: 42»6 * 7"#]]
    .assert_eq(&shown);
}

#[test]
fn semantic_tokens_tell_names_apart() {
    let not_drawn = [Class::Keyword, Class::Operator, Class::Comment, Class::Number];
    let shown = with_live(SHAPES, |live, _| {
        let tokens = highlight(live.analysis, live.analysis.program.file.range());
        let notes = tokens
            .into_iter()
            .filter(|token| !not_drawn.contains(&token.class))
            .map(|token| (token.range, format!("{:?}", token.class)));
        drawn(live.analysis, notes)
    });
    expect![[r#"
        # Shapes, #
        # and more. #
        type ⟦Shape⟧«Type» = ⟦Dot⟧«Constructor» + ⟦Box⟧«Constructor»(⟦Int⟧«Type») in
        module ⟦M⟧«Module» = {
          let ⟦size⟧«Function» = fun ⟦s⟧«Variable»: ⟦Shape⟧«Type» ->
            case ⟦s⟧«Variable»
            | ⟦Dot⟧«Constructor» => 0
            | ⟦Box⟧«Constructor»(⟦n⟧«Variable») => ⟦n⟧«Variable» + ⟦?⟧«Hole»
            end
        } in
        ⟦M⟧«Module».⟦size⟧«Function»(⟦Box⟧«Constructor»(⟦length⟧«Function»([])))"#]]
    .assert_eq(&shown);
}
