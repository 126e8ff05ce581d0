//! Completion, signature help, rename and formatting.

use expect_test::expect;
use filbert_ide::{
    TextEdit, completion::complete, format::format, rename::rename, signature::signature,
};

use crate::with_live;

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
    let show =
        |text| {
            let items = with_live(text, |live, cursor| {
                complete(live.analysis, Some(live), cursor.start()).items
            });
            Vec::from_iter(items.into_iter().take(2).map(|item| {
                format!("{} ({})", item.label, item.detail.unwrap_or_default())
            }))
            .join(", ")
                + "\n"
        };
    expect![[r#"
        count (Int = 3), max_int (Int)
        name (String = "A"), age (Int = 3)
        T ()
        Green (Light), Red (Light)
        String ()
        case (), string_concat ((String, String) -> String)

    "#]]
    .assert_eq(&texts.map(show).concat());
}

#[test]
fn signature_help_follows_commas_and_labels() {
    let texts = [
        "let f = fun (w: Int, h: Int) -> w * h in f(1, $0",
        "let f: (x=Int, y=Bool) -> Int = ? in f(y=true, $0)",
        "string_sub($0\"a\", 0, 1)",
    ];
    let show = |text| {
        let found = with_live(text, |live, cursor| {
            signature(live.analysis, cursor.start()).unwrap()
        });
        let active = found.parameters[found.active].clone();
        format!(
            "{}⟦{}⟧{}\n",
            &found.label[..active.start],
            &found.label[active.clone()],
            &found.label[active.end..]
        )
    };
    expect![[r#"
        f(w: Int, ⟦h: Int⟧) -> Int
        f(⟦x=Int⟧, y=Bool) -> Int
        string_sub(⟦String⟧, Int, Int) -> String
    "#]]
    .assert_eq(&texts.map(show).concat());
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
    let show = |(text, name)| {
        with_live(text, |live, cursor| {
            rename(live.analysis, cursor.start(), name).map_or_else(
                |why| why,
                |edits| TextEdit::apply_all(&edits, live.analysis.text()),
            ) + "\n"
        })
    };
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
    .assert_eq(&cases.map(show).concat());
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
    .assert_eq(&TextEdit::apply_all(&format(&filbert_syntax::parse(text)), text));
}
