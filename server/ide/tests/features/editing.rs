//! Completion, signature help, rename and formatting.

use expect_test::expect;
use filbert_ide::{
    TextEdit, completion::complete, format::format, rename::rename, signature::signature,
};

use crate::{lines, with_live};

/// The two best completions at the cursor, each with its detail.
fn best_completions(marked: &str) -> String {
    let completions = with_live(marked, |live, cursor| {
        complete(live.analysis, Some(live), cursor.start())
    });
    let best: Vec<_> = completions
        .items
        .into_iter()
        .take(2)
        .map(|item| format!("{} ({})", item.label, item.detail.unwrap_or_default()))
        .collect();
    best.join(", ")
}

/// The signature at the cursor, with its active parameter in brackets.
fn signature_help(marked: &str) -> String {
    let found =
        with_live(marked, |live, cursor| signature(live.analysis, cursor.start()))
            .unwrap();
    let active = &found.parameters[found.active];
    let mut label = found.label;
    label.insert(active.end, '⟧');
    label.insert(active.start, '⟦');
    label
}

/// The text with the name at the cursor renamed, or else the refusal.
fn renamed(marked: &str, new_name: &str) -> String {
    with_live(marked, |live, cursor| {
        match rename(live.analysis, cursor.start(), new_name) {
            Ok(edits) => TextEdit::apply_all(&edits, live.analysis.text()),
            Err(why) => why,
        }
    })
}

#[test]
fn completion_ranks_by_the_expected_type_and_shows_values() {
    let texts = [
        "let name = \"A\" in let count = 1 + 2 in let flag = true in string_of_int($0",
        "let row = (name=\"A\", age=3) in row.$0",
        "module M = { let a = 1; type T = Int } in let x: M.$0 = 1 in x",
        "type Light = Red + Green in case Red | $0",
        "let x: Str$0",
        "ca$0",
        "1.0 +.$0",
    ];
    expect![[r#"
        count (Int = 3), flag (Bool = true)
        name (String = "A"), age (Int = 3)
        T ()
        Green (Light), Red (Light)
        String ()
        case (), string_concat ((String, String) -> String)

    "#]]
    .assert_eq(&lines(texts.map(best_completions)));
}

#[test]
fn signature_help_follows_commas_and_labels() {
    let texts = [
        "let f = fun (w: Int, h: Int) -> w * h in f(1, $0",
        "let f: (x=Int, y=Bool) -> Int = ? in f(y=true, $0)",
        "string_sub($0\"a\", 0, 1)",
    ];
    expect![[r#"
        f(w: Int, ⟦h: Int⟧) -> Int
        f(⟦x=Int⟧, y=Bool) -> Int
        string_sub(⟦String⟧, Int, Int) -> String
    "#]]
    .assert_eq(&lines(texts.map(signature_help)));
}

#[test]
fn rename_changes_every_use_or_says_why_not() {
    let cases = [
        ("let f = fun n -> if n == 0 then 0 else $0f(n - 1) in f(", "g"),
        ("type T = A + B in case $0A | A => 1 | B => 2 end", "First"),
        ("module M = { let $0a = 1 } in M.a", "b"),
        ("let $0x = 1 in fun y -> x + y", "y"),
        ("let x = 1 in let $0y = 2 in y", "x"),
        ("let $0x = 1 in x", "length"),
        ("let $0x = 1 in x", "then"),
        ("$0abs(1)", "size"),
    ];
    let shown = cases.map(|(marked, new_name)| renamed(marked, new_name));
    expect![[r#"
        let g = fun n -> if n == 0 then 0 else g(n - 1) in g(
        type T = First + B in case First | First => 1 | B => 2 end
        module M = { let b = 1 } in M.b
        The `y` of line 1 would hide it.
        That would hide the `x` of line 1.
        That would hide the built-in `length`.
        `then` is not a name.
        `abs` is not defined in this file, so it cannot be renamed.
    "#]]
    .assert_eq(&lines(shown));
}

#[test]
fn formatting_has_one_style() {
    let text = "type Shape=Circle(Float)+Rectangle(Float,Float)+Polygon([(Float,Float)])+Group([Shape])+Empty in


let area : Shape->Float=fun s->case s|Circle(r)=>pi*.r*.r # round #
|Rectangle(w,h)=>let a=w*.h in a|_=> - 1.0 end in
let broken=( 1+ in
let describe=fun n->if n<10 then \"a rather small number\" else if n<100 then \"a middling number\" else \"a large number\" in
module M={let a=1;let b=(x = 1,y = -2)}in
range(1,100)|>map(_,fun number->number*number+number*number+number*number)|>filter(_,fun n->n>M . a)";
    let edits = format(&filbert_syntax::parse(text));
    expect![[r#"
        type Shape =
          Circle(Float)
          + Rectangle(Float, Float)
          + Polygon([(Float, Float)])
          + Group([Shape])
          + Empty
        in

        let area: Shape -> Float = fun s ->
          case s
          | Circle(r) => pi *. r *. r # round #
          | Rectangle(w, h) =>
            let a = w *. h in
            a
          | _ => -1.0
          end
        in
        let broken=( 1+ in
        let describe = fun n ->
          if n < 10 then
            "a rather small number"
          else if n < 100 then
            "a middling number"
          else
            "a large number"
        in
        module M = {
          let a = 1;
          let b = (x=1, y= -2)
        } in
        range(1, 100)
        |> map(_, fun number -> number * number + number * number + number * number)
        |> filter(_, fun n -> n > M.a)
    "#]]
    .assert_eq(&TextEdit::apply_all(&edits, text));
}
