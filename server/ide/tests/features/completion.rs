//! Completion as a typist meets it.

use expect_test::{Expect, expect};
use filbert_ide::completion::{Completions, complete};

use crate::{lines, with_live};

fn completions(marked: &str) -> Completions {
    with_live(marked, |live, cursor| complete(live.analysis, Some(live), cursor.start()))
}

/// Checks what the first completion inserts in each of some marked texts.
fn check_first(texts: &[&str], expected: Expect) {
    let inserted = texts.iter().map(|marked| {
        let first = completions(marked).items.remove(0);
        first.snippet.unwrap_or(&first.label).escape_debug().to_string()
    });
    expected.assert_eq(&lines(inserted));
}

#[test]
fn nothing_is_offered_in_text_or_for_a_new_name() {
    let texts = [
        "# le$0 #",
        "1 # le$0",
        "\"le$0\"",
        "\"a.$0",
        "1.$0",
        "1e$0",
        "(`le$0`=1)",
        "?le$0",
        "^^pro$0",
        "int_plus(_$0",
        "(a=1) ..$0",
        "let $0",
        "let s$0",
        "let in$0",
        "let (a, s$0",
        "let f(n$0",
        "fun s$0",
        "fun (a, n$0) -> 1",
        "type S$0",
        "type T = A + S$0",
        "type T = S$0 + A in 1",
        "type T = A$0",
        "module S$0",
        "typfun a$0",
        "module M = { let s$0 } in 1",
        "case [1] | x :: r$0",
        "case Some(1) | Some(n$0) => 1 end",
    ];
    let offering: Vec<_> = texts
        .into_iter()
        .filter(|marked| !completions(marked).items.is_empty())
        .collect();
    assert_eq!(offering, [""; 0]);
}

#[test]
fn a_word_typed_in_full_inserts_only_itself() {
    check_first(
        &[
            "let trueish = 1 in true$0",
            "let init = 1 in let a = init in$0",
            "case 1 | _ => 2 end$0",
            "if true then$0",
            "if true then 1 else$0",
            "test$0",
            "let$0",
            "fix$0",
            "let n = \"a\" in let nn = 1 in 1 + n$0",
            "let row = (ages=[1], age=1) in row.age$0",
        ],
        expect![[r#"
            true
            in
            end
            then
            else
            test
            let
            fix
            n
            age
        "#]],
    );
}

#[test]
fn what_is_likeliest_comes_first() {
    check_first(
        &[
            "fun max_width -> 1 + max$0",
            "fun (max_width: String) -> 1 + max$0",
            "let item = 1 in let a = item i$0",
            "let each = 1 in if true then each e$0",
            "let each = 1 in test each == 1 e$0",
            "case Some(1) | S$0",
        ],
        expect![[r#"
            max_width
            max_width
            in
            else
            end
            Some
        "#]],
    );
}

#[test]
fn a_snippet_has_no_closer_that_is_already_there() {
    check_first(
        &[
            "tes$0",
            "tes$0 1 == 1 end",
            "tes$0 end",
            "tes$0\n  1 == 1\nend",
            "cas$0\n| _ => 1\nend",
            "test cas$0 end",
            "modu$0 M = {} in 1",
            "modu$0\nlet a = 1 in a",
            "module M = { let a = 1; modu$0 } in 1",
        ],
        expect![[r#"
            test ${1:?} end$0
            test
            test
            test
            case
            case ${1:?}\n| ${2:_} => ${0:?}\nend
            module
            module ${1:Name} = {\n\t$0\n} in
            module ${1:Name} = {\n\t$0\n}
        "#]],
    );
}

#[test]
fn an_editor_is_told_to_ask_again_at_the_next_letter() {
    // Otherwise it would keep this snippet for the whole word `test`.
    assert!(completions("t$0").is_incomplete);
}
