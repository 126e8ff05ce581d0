//! The formatter changes only blanks. It keeps the tree, the comments, blank
//! lines and broken items, and formatting twice changes nothing more.

use std::mem::{Discriminant, discriminant};

use filbert_ide::{Analysis, TextEdit, format::format};
use filbert_syntax::{
    File, TokenKind,
    ast::{ExprId, ExprKind},
    parse,
};
use proptest::{prelude::*, test_runner::TestCaseResult};

use crate::{
    generator::any_text,
    harness::{Choices, Sampled, Tally, for_all, generated, sampled},
    support::{WHOLE_VALUE, examples, run},
};

/// What may stand between two words, with its weight. Most are single spaces,
/// so that the formatter has lines to break as well as lines to join.
const BLANKS: [(&str, usize); 7] = [
    (" ", 54),
    ("\n", 1),
    ("\t  ", 1),
    ("\n\n\n", 1),
    (" # e # ", 1),
    (" # c #\n", 1),
    ("\n# d #\n", 1),
];

/// What may take the place of a token, to make a syntax error.
const DAMAGE: [&str; 3] = ["", ")", "(  "];

#[test]
fn formatting_keeps_what_matters_and_is_idempotent() {
    let changed = Tally::of("texts changed");
    for_all(500, generated(untidy_text), |text| {
        let once = formatted(&text);
        check_words_and_idempotence(&text, &once)?;

        let (analysis, outcome) = run(&text);
        let (new_analysis, new_outcome) = run(&once);
        prop_assert!(
            tree(&analysis) == tree(&new_analysis),
            "It has another tree when it is formatted:\n{}",
            once
        );
        prop_assert_eq!(
            outcome.print(outcome.result(), WHOLE_VALUE),
            new_outcome.print(new_outcome.result(), WHOLE_VALUE)
        );
        if once != text {
            changed.add();
        }
        Ok(())
    });
    changed.require(450);
}

#[test]
fn an_item_with_a_syntax_error_stays_as_it_is() {
    let kept = Tally::of("broken items kept");
    for_all(300, sampled(any_text), |Sampled { case: sound, sample }| {
        let file = parse(&sound);
        let tokens = file.tokens(file.range());
        let slips = tokens
            .iter()
            .flat_map(|token| DAMAGE.map(|damage| TextEdit::new(token.range, damage)));

        for slip in sample.of(1, slips) {
            let text = TextEdit::apply_all(&[slip], &sound);
            let once = formatted(&text);
            for item in broken_items(&parse(&text)) {
                kept.add();
                prop_assert!(once.contains(item), "{}\nis formatted as\n{}", text, once);
            }
            check_words_and_idempotence(&text, &once)?;
        }
        Ok(())
    });
    kept.require(150);
}

#[test]
fn the_examples_come_back_from_having_no_indentation() {
    for text in examples() {
        // Windows line ends check that the formatter keeps to the file's own.
        let flat: String =
            text.lines().map(|line| format!("{}\r\n", line.trim())).collect();
        assert_eq!(formatted(&flat), text.replace('\n', "\r\n"));
    }
}

fn formatted(text: &str) -> String {
    TextEdit::apply_all(&format(&parse(text)), text)
}

/// Generates a program with comments, tabs and line breaks strewn through it.
fn untidy_text(choices: &Choices) -> String {
    let mut text = String::new();
    for word in any_text(choices).split(' ') {
        text += word;
        text += choices.group("blank", || choices.weighted(&BLANKS));
    }
    text
}

/// Checks that `once`, which is `text` formatted, has the same words, and is
/// left alone by the formatter.
fn check_words_and_idempotence(text: &str, once: &str) -> TestCaseResult {
    prop_assert!(words(text) == words(once), "{}\nhas other words than\n{}", text, once);
    let twice = formatted(once);
    prop_assert!(twice == once, "{}\nis formatted again as\n{}", once, twice);
    Ok(())
}

/// A token or comment, with all that formatting must keep about it.
#[derive(PartialEq)]
struct Word<'a> {
    kind: TokenKind,
    text: &'a str,
    follows_blank_line: bool,
}

fn words(text: &str) -> Vec<Word<'_>> {
    let file = parse(text);
    let mut words = Vec::new();
    for token in file.tokens(file.range()) {
        let before = &text[..token.range.start().into()];
        let blanks = &before[before.trim_end().len()..];
        words.push(Word {
            kind: token.kind,
            text: &text[token.range],
            follows_blank_line: blanks.matches('\n').count() > 1,
        });
    }
    words
}

/// An expression without its range, which formatting may change.
#[derive(PartialEq)]
struct TreeNode {
    form: Discriminant<ExprKind>,
    children: Vec<ExprId>,
}

/// Lists every expression of a program, item by item.
fn tree(analysis: &Analysis) -> Vec<TreeNode> {
    let mut nodes = Vec::new();
    for item in &analysis.program.items {
        nodes.extend(item.checked.syntax.exprs.values().map(|expr| TreeNode {
            form: discriminant(&expr.kind),
            children: expr.kind.children(),
        }));
    }
    nodes
}

/// Lists the text of each item in which a syntax problem starts.
fn broken_items(file: &File) -> Vec<&str> {
    let mut broken = Vec::new();
    for placed in &file.items {
        let mut starts = file.problems.iter().map(|problem| problem.range.start());
        if starts.any(|start| placed.range().contains(start)) {
            broken.push(&*placed.item.text);
        }
    }
    broken
}
