//! Every text has a meaning, and one unfinished definition disturbs nothing else.

use filbert_ide::{
    Document, Session, TextEdit, TextRange, TextSize, Units,
    diagnostics::{self, Phase},
    report::Report,
};
use filbert_syntax::{File, Source, parse};

use crate::{LIMITS, ensure, examples, for_all, generator::any_program, run};

const STRAYS: [&str; 12] =
    [")", "(", "in", "end", "|", "let", "=>", "\"", "}", "then", "+", "fun"];

const KEYS: [&str; 18] = [
    "x",
    " ",
    "\n",
    "1",
    ";",
    "#",
    "let y = 1 in\n",
    "(*",
    "*)",
    "{",
    ",",
    "\ncase 1\n",
    "\nif ",
    "\nlet z = ",
    "\ntype ",
    ":",
    "[",
    "",
];

/// Kinds of definition that the examples lack.
const DEFINITIONS: [&str; 5] = [
    "type Stream = rec s -> Int -> (Int, s) in",
    "let flush = fun x ->\ncase x\n| 1 => 2\n| _ =>\nlet w = 3 in\nw\nend in",
    "module Outer = {\n  let one = 1;\n  module Inner = {\n    let add = fun x -> x + one\n  }\n} in",
    "module Sealed : {\n  let one : Int\n} = {\n  let one = 1\n} in",
    "let counter = {\n  type T = Int;\n  let zero : T = 0;\n  let label = \"none\"\n} in",
];

fn is_same_parse(left: &File, right: &File) -> bool {
    let ends = [left.range(), TextRange::empty(left.items[left.items.len() / 2].start)];
    left.items == right.items
        && left.problems == right.problems
        && ends
            .into_iter()
            .all(|range| left.tokens(range) == right.tokens(range))
}

#[test]
fn an_incremental_parse_equals_a_fresh_one_after_any_edits() {
    let examples = examples();
    for_all(300, |rng| {
        let mut source = Source::new(rng.choice(&examples).unwrap());
        // With every kind of slip at once, the whole text would be reparsed each time.
        let keys = rng.choose_multiple(KEYS.into_iter().chain(STRAYS), 8);
        let (mut undo, mut history) = (Vec::new(), String::new());
        for _ in 0..40 {
            let text = source.rope().to_string();
            let start = text.floor_char_boundary(rng.usize(..=text.len()));
            let range = TextRange::new(
                (start as u32).into(),
                (text.floor_char_boundary(start + rng.usize(..4) / 2) as u32).into(),
            );
            let typed = *rng.choice(&keys).unwrap();
            let edit = undo.pop_if(|_| rng.bool()).unwrap_or_else(|| {
                undo.push(TextEdit::new(
                    TextRange::at(range.start(), TextSize::of(typed)),
                    &text[range],
                ));
                TextEdit::new(range, typed)
            });
            source.edit(edit.range, &edit.text);
            history += &format!("{edit:?}\n");
            if rng.usize(..4) > 0 {
                let file = source.parse();
                let fresh = parse(&file.text);
                ensure!(
                    is_same_parse(&file, &fresh),
                    "{history}{}\n{:?}\n{:?}",
                    file.text,
                    file.problems,
                    fresh.problems
                );
            }
        }
        Ok(())
    });
}

#[test]
fn an_incremental_parse_equals_a_fresh_one_while_an_item_is_typed() {
    let items = |text: &str| {
        Vec::from_iter(
            parse(text).items.iter().map(|placed| placed.item.text.to_string()),
        )
    };
    let examples: Vec<_> = examples().iter().flat_map(|text| items(text)).collect();
    for_all(40, |rng| {
        let mut lines = items(&any_program(rng).text);
        lines.insert(0, "let first = 1 in".into());
        lines.push(";\nf(first)\n(2);\nfun x ->\nx".into());
        let (before, after) = lines.split_at(rng.usize(1..lines.len()));
        let mut source =
            Source::new(&format!("{}\n\n{}", before.join("\n"), after.join("\n")));
        let start = TextSize::of(&before.join("\n")) + TextSize::of('\n');
        let typed =
            if rng.bool() { rng.choice(&examples) } else { rng.choice(&lines) }.unwrap();
        source.parse();
        for (offset, key) in typed.char_indices().take(120) {
            source.edit(
                TextRange::empty(start + TextSize::new(offset as u32)),
                &key.to_string(),
            );
            let file = source.parse();
            ensure!(is_same_parse(&file, &parse(&file.text)), "{}", file.text);
        }
        Ok(())
    });
}

/// Makes each edit and takes it back, in one document.
fn check_edits(text: &str, edits: impl Iterator<Item = TextEdit>) {
    let (mut document, mut session) =
        (Document::new(text, Units::Utf8), Session::new(LIMITS));
    document.analyze();
    for edit in edits {
        document.edit(&edit);
        let analysis = document.analyze();
        let (incremental, fresh) = (&analysis.program.file, parse(analysis.text()));
        assert!(fresh.is_total(), "{}", fresh.text);
        assert!(is_same_parse(incremental, &fresh), "{}", fresh.text);
        session.load(analysis.program.clone());
        assert!(!Report::new(&analysis, &session.finish().unwrap()).result.is_empty());
        document.edit(&TextEdit::new(
            TextRange::at(edit.range.start(), TextSize::of(&edit.text)),
            &text[edit.range],
        ));
    }
}

/// Each opens a different state of the parser.
const CONTEXTS: [&str; 22] = [
    "",
    "x",
    "let",
    "let x :",
    "let x : {",
    "let x : { let a",
    "let x : { type T =",
    "type",
    "type T",
    "type T = (",
    "use",
    "fun",
    "fun x :",
    "typfun",
    "if",
    "case x |",
    "hint",
    "{",
    "{ let a = 1",
    "{ type T = A",
    "f@<",
    "x : poly",
];
const TOKENS: &str = "let in type module use theorem fun fix typfun forall poly rec if then else case end test hint hide proof_of \
    ( ) [ ] { } {! !} @< > , ; : :: = => -> | . ... + - ! * x C 1 \"s\" `l` ? _ ^^probe ^l 1st # (* *) \n";

#[test]
fn any_two_tokens_parse_in_any_context() {
    for context in CONTEXTS {
        for (first, second) in TOKENS
            .split(' ')
            .flat_map(|first| TOKENS.split(' ').map(move |second| (first, second)))
        {
            let file = parse(&format!("{context} {first} {second}"));
            assert!(file.is_total(), "{}", file.text);
        }
    }
}

#[test]
fn any_run_of_tokens_has_a_result() {
    let tokens: Vec<_> = TOKENS.split(' ').chain(CONTEXTS).collect();
    for_all(3000, |rng| {
        let text =
            Vec::from_iter((0..rng.usize(..16)).map(|_| *rng.choice(&tokens).unwrap()))
                .join(" ");
        let (analysis, outcome) = run(&text);
        ensure!(
            analysis.program.file.is_total()
                && !Report::new(&analysis, &outcome).result.is_empty(),
            "{text}"
        );
        Ok(())
    });
}

#[test]
fn every_prefix_has_a_result() {
    for text in examples() {
        check_edits(
            &text,
            text.char_indices().map(|(end, _)| {
                TextEdit::new(
                    TextRange::new((end as u32).into(), TextSize::of(&text)),
                    "",
                )
            }),
        );
    }
}

#[test]
fn every_deletion_and_stray_token_leaves_a_result() {
    for text in examples() {
        let tokens = parse(&text).tokens(TextRange::up_to(TextSize::of(&text)));
        let strays = tokens.iter().enumerate().flat_map(|(index, token)| {
            [index, index / 3 + 5].map(|pick| {
                TextEdit::insert(
                    token.range.start(),
                    format!("{} ", STRAYS[pick % STRAYS.len()]),
                )
            })
        });
        check_edits(
            &text,
            tokens
                .iter()
                .map(|token| TextEdit::new(token.range, ""))
                .chain(strays),
        );
    }
}

#[test]
fn typing_a_definition_leaves_the_others_as_they_were() {
    let (mut states, mut disturbed) = (0, Vec::new());
    let definitions: Vec<_> = examples()
        .iter()
        .flat_map(|text| parse(text).items)
        .map(|placed| placed.item.text.to_string())
        .filter(|text| text.ends_with("in"))
        .chain(DEFINITIONS.map(String::from))
        .collect();
    let before = "let base = 20 in\nlet twice_base: Int -> Int = fun n -> n * base in\n";
    let afters = [
        "\nlet next = let k = 2 in (); twice_base(k) in\ntest next == 40 end;\nnext + 2\n",
        "\n\ntest base == 20 end;\nlet (p1, q1) = (base, 2) in\n[p1, q1]\n",
        "\n# The answer. #\ntwice_base(3)\n",
    ];
    let summary =
        |report: Report| {
            (
                Vec::from_iter(report.bindings.into_iter().filter(|binding| {
                    ["base", "next", "p1", "q1"].contains(&binding.name)
                })),
                report.tests,
                report.result,
            )
        };
    for (definition, after) in definitions.iter().zip(afters.iter().cycle()) {
        let (analysis, outcome) = run(&format!("{before}{after}"));
        let expected = summary(Report::new(&analysis, &outcome));
        for typed in definition.char_indices().map(|(end, _)| &definition[..end]) {
            let (analysis, outcome) = run(&format!("{before}{typed}{after}"));
            let messages: Vec<_> = diagnostics::of_text(&analysis)
                .into_iter()
                .filter(|found| found.phase == Phase::Syntax)
                .collect();
            let is_near = messages.iter().all(|found| {
                (before.len()..=before.len() + typed.len())
                    .contains(&found.range.start().into())
            });
            states += 1;
            if summary(Report::new(&analysis, &outcome)) != expected
                || messages.len() > 1
                || !is_near
            {
                disturbed.push(format!(
                    "{typed}{after}{:?}",
                    Vec::from_iter(messages.iter().map(|found| &found.message))
                ));
            }
        }
    }
    disturbed.sort_by_key(String::len);
    assert!(
        states > 2000 && disturbed.len() * 100 <= states,
        "{} of {states}:\n{}",
        disturbed.len(),
        disturbed
            .iter()
            .step_by(disturbed.len() / 12 + 1)
            .cloned()
            .collect::<Vec<_>>()
            .join("\n=====\n")
    );
}

#[test]
fn deleting_the_result_puts_its_hole_after_the_last_item() {
    let text = "let a = 1 in\nlet b = 2 in\nb";
    check_edits(
        text,
        [TextEdit::new(TextRange::new(13.into(), TextSize::of(text)), "")].into_iter(),
    );
}

#[test]
fn a_cell_that_an_unclosed_type_has_read_is_not_taken_from_the_cache() {
    check_edits(
        "type T = A in\n([1] @ [2]);\n3",
        [TextEdit::new(TextRange::new(11.into(), 13.into()), "B")].into_iter(),
    );
}

#[test]
fn an_item_with_a_stray_token_is_not_taken_from_the_cache() {
    let text = "1;\ntest 1 ==in 0 end;\n2";
    check_edits(text, [TextEdit::insert(0.into(), "{")].into_iter());
}

#[test]
fn a_foreign_comment_is_one_even_where_no_bracket_could_stand() {
    assert_eq!(run("(x=1).(* the field *)x").1.result().as_int(), Some(1));
}
