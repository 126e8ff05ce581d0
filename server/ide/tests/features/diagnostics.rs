//! The diagnostics of all three phases, drawn into the text.

use expect_test::{Expect, expect};
use filbert_ide::diagnostics;

use crate::{drawn, with_live};

fn check_diagnostics(text: &str, expected: Expect) {
    let shown = with_live(text, |live, _| {
        let mut all = diagnostics::of_text(live.analysis);
        all.extend(diagnostics::of_run(live.outcome));
        drawn(live.analysis, all.into_iter().map(|found| (found.range, found.message)))
    });
    expected.assert_eq(&shown);
}

#[test]
fn static_errors_say_what_to_write() {
    check_diagnostics(
        "let total = 1.5 + 2.0 in
let xs: [Int] = 3 in
case xs | [] => totl end;
\"a\" ^ \"b\"; not(true);
let rec f = fun x -> x in // note
“a” ++ f(1",
        expect![[r#"
            let total = ⟦1.5 + 2.0⟧«Floats have their own operators, such as `+.` and `<.`. Write `1.5 +. 2.0`.» in
            let xs: [Int] = ⟦3⟧«Expected `[Int]`, found `Int`. To make it a list, put it in `[…]`.» in
            ⟦case xs | [] => ⟦totl⟧«`totl` is not defined. Did you mean `total`?» end⟧«Not every value is matched: `_ :: _` is missed.»;
            ⟦"a" ^ "b"⟧«Strings are joined by `++`, and a power is `**`. Write `"a" ++ "b"`.»; ⟦not(true)⟧«The logical operators are `&&`, `||` and `!`. Write `!(true)`.»;
            ⟦let rec f⟧«A `let` that defines a function is already recursive. Remove `rec`.» = fun x -> x in ⟦// note⟧«A comment has the form `# text #`, on one line. Write `# note #`.»
            ⟦“a”⟧«A string goes in straight double quotes. Write `"a"` instead of `“a”`.» ++ ⟦f⟦(⟧«This `(` is missing its `)`.»1⟧«Expected `String`, but the value was `1`, of type `Int`.»"#]],
    );
}

#[test]
fn run_time_errors_are_at_their_place_with_the_value() {
    check_diagnostics(
        "let inc = fun x -> x + 1 in
let spin: Int -> Int = fun n -> spin(n) in
let stuck = spin(0) in
test inc(1) == 3 end;
(inc(\"a\"), inc(\"b\"), 1 / 0, stuck)",
        expect![[r#"
            let inc = fun x -> ⟦x⟧«Expected `Int`, but the value was `"a"`, of type `String`.» + 1 in
            let spin: Int -> Int = fun n -> spin(n) in
            let ⟦stuck⟧«Paused: this has used up its steps. It may be slow, or endless.» = spin(0) in
            ⟦test inc(1) == 3 end⟧«The test failed: the left side is `2` and the right side is `3`.»;
            (inc("a"), inc("b"), ⟦1 / 0⟧«Division by zero: `1 / 0`.», stuck)"#]],
    );
}
