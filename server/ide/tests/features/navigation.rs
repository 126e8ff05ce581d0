use expect_test::expect;
use filbert_ide::{highlight::highlight, navigation, outline};

use crate::{drawn, with_live};

const PROGRAM: &str = "# Shapes, #
# and more. #
type Shape = Dot + Box(Int) in
module M = {
  let size = fun s: Shape ->
    case s
    | Dot => 0
    | Box(n) => n + ?
    end
} in
M.size(Box(length([])))";

#[test]
fn definitions_and_references_cover_every_sort_of_name() {
    let texts = [
        "let x = 1 in let f = fun x -> x in f($0x) + x",
        "type T = A + B in case A | $0A => 1 | B => 2 end",
        "type T = Int in let x: $0T = 1 in (x : T)",
        "module M = { let a = 1 } in M.$0a + (M.a",
    ];
    let show = |text| {
        with_live(text, |live, cursor| {
            let (definition, uses) =
                navigation::references(live.analysis, cursor.start());
            assert_eq!(definition, navigation::definition(live.analysis, cursor.start()));
            drawn(
                live.analysis,
                definition
                    .map(|range| (range, "here".into()))
                    .into_iter()
                    .chain(uses.into_iter().map(|range| (range, String::new()))),
            )
        })
    };
    expect![[r#"
        let ⟦x⟧«here» = 1 in let f = fun x -> x in f(⟦x⟧) + ⟦x⟧
        type T = ⟦A⟧«here» + B in case ⟦A⟧ | ⟦A⟧ => 1 | B => 2 end
        type ⟦T⟧«here» = Int in let x: ⟦T⟧ = 1 in (x : ⟦T⟧)
        module M = { let ⟦a⟧«here» = 1 } in M.⟦a⟧ + (M.⟦a⟧"#]]
    .assert_eq(&texts.map(show).join("\n"));
}

#[test]
fn type_definition_finds_the_alias_of_an_element() {
    expect!["type ⟦P⟧ = (Int, Int) in let ps: [P] = [] in ps"].assert_eq(&with_live(
        "type P = (Int, Int) in let ps: [P] = [] in $0ps",
        |live, cursor| {
            drawn(
                live.analysis,
                navigation::type_definition(live.analysis, cursor.start())
                    .map(|range| (range, String::new())),
            )
        },
    ));
}

#[test]
fn the_outline_has_symbols_folds_and_selections() {
    expect![[r#"
        Shape ["Dot", "Box"], M ["size"]
        [0..=1, 3..=9, 4..=8, 5..=8]
        ["n", "n + ?", "| Box(n) => n + ?"]"#]]
    .assert_eq(&with_live(&PROGRAM.replace("n + ?", "$0n + ?"), |live, cursor| {
        let names = |symbol: &outline::Symbol| {
            format!(
                "{} {:?}",
                symbol.name,
                Vec::from_iter(symbol.children.iter().map(|child| child.name))
            )
        };
        let symbols = Vec::from_iter(outline::symbols(live.analysis).iter().map(names));
        let folds = Vec::from_iter(
            outline::folds(live.analysis)
                .iter()
                .map(|fold| fold.first..=fold.last),
        );
        let selections = Vec::from_iter(
            outline::selections(live.analysis, cursor.start())
                .iter()
                .take(3)
                .map(|&range| &live.analysis.text()[range]),
        );
        format!("{}\n{folds:?}\n{selections:?}", symbols.join(", "))
    }));
}

#[test]
fn semantic_tokens_tell_names_apart() {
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
    .assert_eq(&with_live(PROGRAM, |live, _| {
        let tokens = highlight(live.analysis, live.analysis.program.file.range())
            .into_iter()
            .map(|token| (token.range, format!("{:?}", token.class)));
        drawn(
            live.analysis,
            tokens.filter(|token| {
                !["Keyword", "Operator", "Comment", "Number"].contains(&&*token.1)
            }),
        )
    }));
}
