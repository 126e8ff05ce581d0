//! Every text has a meaning, however unfinished it is. Parsing it bit by bit
//! gives what parsing it whole does, and an unfinished definition disturbs
//! nothing else.

use filbert_ide::{
    Analysis, Document, Limits, Outcome, Session, TextEdit, TextRange, TextSize, Units,
    diagnostics::{self, Phase},
    report::{Report, TestCount, Variable},
};
use filbert_syntax::{File, Source, parse};
use proptest::{
    collection::vec, prelude::*, sample::select, test_runner::TestCaseResult,
};

use crate::{
    harness::{Tally, for_all, generated},
    keystrokes::{self, STRAYS, Typing, inverse},
    support::{LIMITS, examples, prefixes, range, run},
};

/// Many a slip in an example makes a recursion endless, and then the run takes
/// all the steps that it may. An example as it stands takes at most a few
/// hundred.
const EXAMPLE_LIMITS: Limits = Limits { steps: Some(50_000), ..LIMITS };

/// Starts of a program, each of which leaves the parser in a different state.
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

/// A token of each kind, parted by spaces. The last is a line break.
const TOKENS: &str = "let in type module use theorem fun fix typfun forall poly rec \
    if then else case end test hint hide proof_of \
    ( ) [ ] { } {! !} @< > , ; : :: = => -> | . ... + - ! * \
    x C 1 \"s\" `l` ? _ ^^probe ^l 1st # (* *) \n";

/// Kinds of definition that the examples lack.
const DEFINITIONS: [&str; 5] = [
    "type Stream = rec s -> Int -> (Int, s) in",
    "let flush = fun x ->\ncase x\n| 1 => 2\n| _ =>\nlet w = 3 in\nw\nend in",
    "module Outer = {\n  let one = 1;\n  module Inner = {\n    let add = fun x -> x + one\n  }\n} in",
    "module Sealed : {\n  let one : Int\n} = {\n  let one = 1\n} in",
    "let counter = {\n  type T = Int;\n  let zero : T = 0;\n  let label = \"none\"\n} in",
];

/// What stands above a definition while it is typed.
const ABOVE: &str =
    "let base = 20 in\nlet twice_base: Int -> Int = fun n -> n * base in\n";

/// What may stand below a definition while it is typed.
const BELOW: [&str; 3] = [
    "\nlet next = let k = 2 in (); twice_base(k) in\ntest next == 40 end;\nnext + 2\n",
    "\n\ntest base == 20 end;\nlet (p1, q1) = (base, 2) in\n[p1, q1]\n",
    "\n# The answer. #\ntwice_base(3)\n",
];

/// The variables with data in them that [`ABOVE`] and [`BELOW`] define.
const NEIGHBOURS: [&str; 4] = ["base", "next", "p1", "q1"];

/// The share of half-typed definitions that may disturb their neighbours. It is
/// not zero, since the parser can only guess where unfinished text ends.
const TOLERATED_PERCENT: usize = 1;

/// How many copies of the examples make a text with room for several repairs.
const LONG_TEXT_COPIES: usize = 4;

/// How many disturbances a failure prints, so that it can still be read.
const DISTURBANCES_SHOWN: usize = 12;

#[test]
fn an_incremental_parse_equals_a_fresh_one_after_any_edits() {
    let examples = examples();
    let compared = Tally::of("parses compared");
    let slips = generated(|choices| keystrokes::slips_in(&examples, choices));
    for_all(300, slips, |typing| check_each_parse(&typing, &compared));
    compared.require(7000);
}

#[test]
fn an_incremental_parse_equals_a_fresh_one_in_a_text_longer_than_a_repair() {
    // Only such a text has windows with a slip in them, and slips outside them.
    let long_text = [(examples().join(";\n") + ";\n").repeat(LONG_TEXT_COPIES)];
    let compared = Tally::of("parses compared");
    let slips = generated(|choices| keystrokes::slips_in(&long_text, choices));
    for_all(20, slips, |typing| check_each_parse(&typing, &compared));
    compared.require(400);
}

#[test]
fn an_incremental_parse_equals_a_fresh_one_while_an_item_is_typed() {
    let items = items_of_examples();
    let compared = Tally::of("parses compared");
    let new_items = generated(|choices| keystrokes::new_item(&items, choices));
    for_all(40, new_items, |typing| check_each_parse(&typing, &compared));
    compared.require(2000);
}

#[test]
fn any_two_tokens_parse_in_any_context() {
    for context in CONTEXTS {
        for first in TOKENS.split(' ') {
            for second in TOKENS.split(' ') {
                let file = parse(&format!("{context} {first} {second}"));
                assert!(file.is_total(), "{}", file.text);
            }
        }
    }
}

#[test]
fn any_run_of_tokens_has_a_result() {
    let words: Vec<_> = TOKENS.split(' ').chain(CONTEXTS).collect();
    let texts = vec(select(words), 0..16).prop_map(|words| words.join(" "));
    for_all(3000, texts, |text| {
        let (analysis, outcome) = run(&text);
        prop_assert!(analysis.program.file.is_total());
        prop_assert!(has_result(&analysis, &outcome));
        Ok(())
    });
}

#[test]
fn every_prefix_has_a_result() {
    for text in examples() {
        let rests = prefixes(&text).map(|prefix| range(prefix.len(), text.len()));
        check_each_edit_alone(&text, rests.map(|rest| TextEdit::new(rest, "")));
    }
}

#[test]
fn every_deletion_and_stray_token_leaves_a_result() {
    for text in examples() {
        let file = parse(&text);
        let tokens = file.tokens(file.range());
        let mut edits: Vec<_> =
            tokens.iter().map(|token| TextEdit::new(token.range, "")).collect();

        // Every stray at every place would take too long, so each place gets
        // two. They go round the list at different speeds, to vary the pairs.
        for (index, token) in tokens.iter().enumerate() {
            for turn in [index, index / 3 + 5] {
                let stray = STRAYS[turn % STRAYS.len()];
                edits.push(TextEdit::insert(token.range.start(), format!("{stray} ")));
            }
        }
        check_each_edit_alone(&text, edits);
    }
}

#[test]
fn typing_a_definition_leaves_the_others_as_they_were() {
    let mut definitions = items_of_examples();
    definitions.retain(|item| item.ends_with("in"));
    definitions.extend(DEFINITIONS.map(String::from));

    let mut states = 0;
    let mut disturbances = Vec::new();
    for (definition, below) in definitions.iter().zip(BELOW.iter().cycle()) {
        let (analysis, outcome) = run(&format!("{ABOVE}{below}"));
        let expected = Neighbours::of(&analysis, &outcome);
        for typed in prefixes(definition) {
            states += 1;
            disturbances.extend(disturbance(typed, below, &expected));
        }
    }
    assert!(states > 2000, "only {states} half-typed definitions were tried");

    let count = disturbances.len();
    disturbances.sort_by_key(String::len);
    disturbances.truncate(DISTURBANCES_SHOWN);
    assert!(
        count * 100 <= states * TOLERATED_PERCENT,
        "{count} of {states} disturb their neighbours. The shortest:\n{}",
        disturbances.join("\n=====\n")
    );
}

#[test]
fn deleting_the_result_puts_its_hole_after_the_last_item() {
    let text = "let a = 1 in\nlet b = 2 in\nb";
    let after_first_line = range("let a = 1 in\n".len(), text.len());
    check_each_edit_alone(text, [TextEdit::new(after_first_line, "")]);
}

#[test]
fn a_cell_that_an_unclosed_type_has_read_is_not_taken_from_the_cache() {
    let text = "type T = A in\n([1] @ [2]);\n3";
    let closer = range("type T = A ".len(), "type T = A in".len());
    check_each_edit_alone(text, [TextEdit::new(closer, "B")]);
}

#[test]
fn a_distant_closer_is_stray_again_once_a_bracket_is_closed() {
    let sound = "let a = 1 in\n".repeat(300);
    let text = format!("{sound}abs(1 # )\n;\n{sound}1) + 2");
    let mut source = Source::new(&text);
    source.parse();

    let hash = text.find('#').unwrap();
    source.edit(range(hash, hash + 1), "");
    let incremental = source.parse();
    assert!(is_same_parse(&incremental, &parse(&incremental.text)));
}

#[test]
fn an_item_with_a_stray_token_is_not_taken_from_the_cache() {
    let text = "1;\ntest 1 ==in 0 end;\n2";
    check_each_edit_alone(text, [TextEdit::insert(0.into(), "{")]);
}

#[test]
fn a_foreign_comment_is_one_even_where_no_bracket_could_stand() {
    let (_, outcome) = run("(x=1).(* the field *)x");
    assert_eq!(outcome.result().as_int(), Some(1));
}

/// Lists the text of each item of each example.
fn items_of_examples() -> Vec<String> {
    let items = examples().into_iter().flat_map(|text| parse(&text).items);
    items.map(|placed| placed.item.text.to_string()).collect()
}

/// Makes the keystrokes in one source, and compares its parses with fresh ones.
fn check_each_parse(typing: &Typing, compared: &Tally) -> TestCaseResult {
    let mut source = Source::new(&typing.text);
    source.parse();
    for keystroke in &typing.keystrokes {
        source.edit(keystroke.edit.range, &keystroke.edit.text);
        if keystroke.is_parsed {
            let incremental = source.parse();
            let fresh = parse(&incremental.text);
            compared.add();
            prop_assert!(
                is_same_parse(&incremental, &fresh),
                "The parses differ for:\n{}\nincremental: {:?}\nfresh: {:?}",
                fresh.text,
                incremental.problems,
                fresh.problems
            );
        }
    }
    Ok(())
}

/// Makes each edit and takes it back, all in one document. Each edited text
/// must parse as it would afresh, and must have a result.
fn check_each_edit_alone(text: &str, edits: impl IntoIterator<Item = TextEdit>) {
    let mut document = Document::new(text, Units::Utf8);
    let mut session = Session::new(EXAMPLE_LIMITS);
    document.analyze();

    for edit in edits {
        document.edit(&edit);
        let analysis = document.analyze();
        let edited = analysis.text();
        let fresh = parse(edited);
        assert!(fresh.is_total(), "{edited}");
        assert!(is_same_parse(&analysis.program.file, &fresh), "{edited}");

        session.load(analysis.program.clone());
        assert!(has_result(&analysis, &session.finish().unwrap()), "{edited}");
        document.edit(&inverse(&edit, text));
    }
}

fn is_same_parse(left: &File, right: &File) -> bool {
    // A reparsed window keeps its tokens apart from the rest, so ask for the
    // tokens at one place as well as for all of them.
    let middle = TextRange::empty(left.items[left.items.len() / 2].start);
    left.items == right.items
        && left.problems == right.problems
        && left.tokens(left.range()) == right.tokens(right.range())
        && left.tokens(middle) == right.tokens(middle)
}

/// Whether a run has a result to show. No value prints as nothing, so what this
/// really tests is that the report is made without a panic. Making it prints
/// every binding, closure and diagnostic.
fn has_result(analysis: &Analysis, outcome: &Outcome) -> bool {
    !Report::new(analysis, outcome).result.is_empty()
}

/// What the items around a definition evaluate to.
#[derive(PartialEq)]
struct Neighbours {
    bindings: Vec<Variable>,
    tests: TestCount,
    result: String,
}

impl Neighbours {
    fn of(analysis: &Analysis, outcome: &Outcome) -> Self {
        let Report { mut bindings, tests, result, .. } = Report::new(analysis, outcome);
        bindings.retain(|binding| NEIGHBOURS.contains(&binding.name));
        Self { bindings, tests, result }
    }
}

/// Describes how a half-typed definition disturbs its neighbours, if it does.
/// It may cause one syntax error, within its own text, and nothing else.
fn disturbance(typed: &str, below: &str, expected: &Neighbours) -> Option<String> {
    let (analysis, outcome) = run(&format!("{ABOVE}{typed}{below}"));
    let mut syntax_errors = diagnostics::of_text(&analysis);
    syntax_errors.retain(|diagnostic| diagnostic.phase == Phase::Syntax);

    let own_text = TextRange::at(TextSize::of(ABOVE), TextSize::of(typed));
    let is_contained = match syntax_errors.as_slice() {
        [] => true,
        [error] => own_text.contains_inclusive(error.range.start()),
        _ => false,
    };
    if is_contained && Neighbours::of(&analysis, &outcome) == *expected {
        return None;
    }

    let messages: Vec<_> = syntax_errors.iter().map(|error| &error.message).collect();
    Some(format!("{typed}{below}{messages:?}"))
}
