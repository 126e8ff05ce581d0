//! Shows what the search makes of typical slips, and keeps the matcher in step
//! with the grammar.

use expect_test::{Expect, expect};
use text_size::TextRange;
use tree_sitter::{Language, Parser};

use super::{patch::Patch, regions::repair};
use crate::{Token, parse};

/// A token of each kind that the matcher tells apart, and a line break.
const TOKENS: &str = "let in type module use theorem fun typfun forall poly rec if then \
    else case end test hint hide proof_of ( ) [ ] { } {! !} @< > , ; : :: = => -> | . \
    ... + - ! * x C 1 \n";

/// Starts of a text, each of which leaves the matcher in a different state.
const CONTEXTS: &str = "|x|let|let x :|let x = 1|let x : {|let x : { let a|type|type T|\
    type T = A|type T = (|use|fun|fun x :|typfun|if|case x|hint|{|{ let a = 1|\
    { type T = A|f@<|x : Int|x : poly|(1";

#[test]
fn a_closer_goes_where_typing_stopped() {
    check_patches(
        &[
            "let a =\n  1\nlet b = 2 in\na + b",
            "let f = fun x ->\n  let a = abs(x\n  let b = x in\n  b\nin\nf(1)",
            "let f = fun x ->\nif x\nlet b = x in\nb\nin\nf(1)",
            "{\n  let f = abs(1;\n  let k = 7\n}",
            "let m = {\n  let a = 1\nlet b = 2 in\nb",
            "abs(1 +\nlet b = 2 in\nb",
            "case 1\n| 0 => case 2\n| _ => 3\nend",
            "let f = fun items ->\nit",
        ],
        expect![[r#"
            let a = ⏎ 1 in ⏎ let b = 2 in ⏎ a + b
            let f = fun x -> ⏎ let a = abs(x ) in ⏎ let b = x in ⏎ b ⏎ in ⏎ f(1)
            let f = fun x -> ⏎ if x then else ⏎ let b = x in ⏎ b ⏎ in ⏎ f(1)
            { ⏎ let f = abs(1 ) ; ⏎ let k = 7 ⏎ }
            let m = { ⏎ let a = 1 ; } in ⏎ let b = 2 in ⏎ b
            abs(1 + ) ; ⏎ let b = 2 in ⏎ b
            case 1 ⏎ | 0 => case 2 end ⏎ | _ => 3 ⏎ end
            let f = fun items -> ⏎ it in
        "#]],
    );
}

#[test]
fn a_delimiter_that_is_deleted_or_cut_short_comes_back() {
    check_patches(
        &[
            "let f = fun x ->\n   y = x in\n  y\nin\nf(1)",
            "let f =  (a, b) ->\n  a\nin f",
            "x > 0 then 1 else 2",
            "if x  1 else 2",
            "x\n| 0 => 1\n| _ => 2\nend",
            "let f = fu x -> f(x) in f",
            "let a = 1 i\na",
            "case x\n| 0 =\n| _ => 2\nend",
        ],
        expect![[r#"
            let f = fun x -> ⏎ let y = x in ⏎ y ⏎ in ⏎ f(1)
            let f = fun (a, b) -> ⏎ a ⏎ in f
            if x > 0 then 1 else 2
            if x then 1 else 2
            case x ⏎ | 0 => 1 ⏎ | _ => 2 ⏎ end
            let f = fun x -> f(x) in f
            let a = 1 in ⏎ a
            case x ⏎ | 0 => ⏎ | _ => 2 ⏎ end
        "#]],
    );
}

#[test]
fn a_stray_token_is_left_out() {
    check_patches(
        &[
            "let x = 1) + 2 in x",
            "let x = 1 end in x",
            "fun x ( -> x",
            "let \"a = 1 in\na",
        ],
        expect![[r#"
            let x = 1 + 2 in x
            let x = 1 in x
            fun x -> x
            let a = 1 in ⏎ a
        "#]],
    );
}

#[test]
fn a_quote_ends_before_the_code_that_it_would_hide() {
    check_patches(
        &["let a = f(\"b c) in\na", "let a = \"b (c\na", "let a = 1 # one\na", "f(# a)"],
        expect![[r#"
            let a = f("b c") in ⏎ a
            let a = "b (c" in ⏎ a
            let a = 1 in # one# ⏎ a
            f(# a#)
        "#]],
    );
}

#[test]
fn a_long_function_with_no_indentation_is_not_cut_for_a_slip_at_its_end() {
    let lines: String = (0..300).map(|n| format!("let a{n} = {n} + x in\n")).collect();
    for slip in ["# note\nx", "abs(x", "\"x"] {
        let text = format!("let f = fun x ->\n{lines}{slip}\nin f(1)");
        assert_eq!(parse(&text).items.len(), 2, "{slip}");
    }
}

#[test]
fn a_let_that_is_deleted_far_above_its_functions_end_comes_back() {
    let lines = "  let a = 1 + 2 + 3 in\n".repeat(100);
    let text = format!("let f = fun x ->\n   y = x in\n{lines}  y\nin\nf(1)");
    assert!(patch_for(&text).apply(&text).contains("let y"));
}

#[test]
fn a_long_and_oddly_indented_item_is_left_alone_beside_a_slip() {
    let entries = "  fun n ->\n    n + 1 + 2 + 3,\n\n".repeat(60);
    let sound = format!("let (a,\n     b) = (\n\n{entries}  0\n)\nin\na");
    let text = format!("let c = abs(1\n{sound}");
    assert!(patch_for(&text).apply(&text).ends_with(&sound));
}

#[test]
fn a_row_of_definitions_with_no_in_stays_a_row() {
    for definition in ["let a = 1\n", "let f = fun x ->\nx\n", "let f = fun x ->\n  x\n"]
    {
        assert_eq!(parse(&definition.repeat(30)).items.len(), 31, "{definition}");
    }
}

#[test]
fn a_problem_covers_whole_characters() {
    let text = "{ let a = 1 é = 1 }";
    let problems = parse(text).problems;
    assert_eq!(&text[problems[0].range], "é");
}

#[test]
fn a_text_is_patched_just_if_the_grammar_finds_a_defect_and_then_has_none() {
    let mut parser = Parser::new();
    parser
        .set_language(&Language::new(tree_sitter_hazel::LANGUAGE))
        .unwrap();
    let mut has_defect = |text: &str| {
        let tree = parser.parse(text, None).unwrap().root_node().to_sexp();
        tree.contains("(missing)") || tree.contains("(stray)")
    };

    let mut disagreements = Vec::new();
    for context in CONTEXTS.split('|') {
        for first in TOKENS.split(' ') {
            for second in TOKENS.split(' ') {
                let text = format!("{context} {first} {second}");

                // The `test` that is supplied for a `hint` makes a filter of a
                // `hide` before it. The tiler copes with what is left open.
                if text.contains("hint") && text.contains("hide") {
                    continue;
                }
                let patch = patch_for(&text);
                if has_defect(&text) == patch.is_empty()
                    || has_defect(&patch.apply(&text))
                {
                    disagreements.push(text);
                }
            }
        }
    }
    assert!(disagreements.is_empty(), "{disagreements:?}");
}

/// Checks the patched text of each of `texts`. Each is shown on one line.
fn check_patches(texts: &[&str], expected: Expect) {
    let mut shown = String::new();
    for text in texts {
        let patched = patch_for(text).apply(text).replace('\n', " ⏎ ");
        let words: Vec<_> = patched.split_whitespace().collect();
        shown += &(words.join(" ") + "\n");
    }
    expected.assert_eq(&shown);
}

fn patch_for(text: &str) -> Patch {
    let tokens_of = |part: TextRange| {
        let file = parse(&text[part]);
        let tokens = file.tokens(file.range()).into_iter();
        tokens
            .map(|token| Token { range: token.range + part.start(), ..token })
            .collect()
    };
    let tokens: Vec<_> = tokens_of(TextRange::up_to(text.len().try_into().unwrap()));
    repair(text, &tokens, tokens_of).0
}
