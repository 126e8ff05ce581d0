//! The formatter keeps the tree, the comments, blank lines and broken items, and is idempotent.

use fastrand::Rng;
use filbert_ide::{TextEdit, format::format};
use filbert_syntax::{TokenKind, parse};

use crate::{ensure, examples, for_all, generator::any_program, run};

fn formatted(text: &str) -> String {
    TextEdit::apply_all(&format(&parse(text)), text)
}

fn scattered(rng: &mut Rng) -> String {
    let blanks = [" # c #\n", "\n# d #\n", " # e # ", "\n\n\n", "\n", "\t  "];
    any_program(rng)
        .text
        .split(' ')
        .map(|word| word.to_string() + blanks.get(rng.usize(..60)).unwrap_or(&" "))
        .collect()
}

/// Each token, and whether a blank line comes before it.
fn words(text: &str) -> Vec<(TokenKind, &str, bool)> {
    let file = parse(text);
    let is_apart = |start: usize| {
        text[text[..start].trim_end().len()..start].matches('\n').count() > 1
    };
    file.tokens(file.range())
        .iter()
        .map(|token| {
            (token.kind, &text[token.range], is_apart(token.range.start().into()))
        })
        .collect()
}

#[test]
fn formatting_keeps_what_matters_and_is_idempotent() {
    let mut changed = 0;
    for_all(500, |rng| {
        let text = scattered(rng);
        let once = formatted(&text);
        ensure!(words(&text) == words(&once), "{text}\nhas other tokens than\n{once}");
        ensure!(
            formatted(&once) == once,
            "{once}\nis formatted again as\n{}",
            formatted(&once)
        );
        let [before, after] =
            [&text, &once].map(|text| run(text)).map(|(analysis, outcome)| {
                let kinds = analysis.program.items.iter().flat_map(|item| {
                    item.checked.syntax.exprs.values().map(|expr| {
                        (std::mem::discriminant(&expr.kind), expr.kind.children())
                    })
                });
                (Vec::from_iter(kinds), outcome.print(outcome.result(), 1000))
            });
        ensure!(before == after, "{text}\nhas another tree than\n{once}");
        changed += usize::from(once != text);
        Ok(())
    });
    assert!(changed > 450, "{changed}");
}

#[test]
fn an_item_with_a_syntax_error_stays_as_it_is() {
    for_all(300, |rng| {
        let text = any_program(rng).text;
        let token = rng.choice(parse(&text).tokens(parse(&text).range())).unwrap();
        let file = parse(&TextEdit::apply_all(
            &[TextEdit::new(token.range, rng.choice(["", ")", "(  "]).unwrap())],
            &text,
        ));
        let once = formatted(&file.text);
        let is_broken = |placed: &&filbert_syntax::PlacedItem| {
            file.problems.iter().any(|problem| {
                (0..placed.item.text.len()).contains(
                    &usize::from(problem.range.start()).wrapping_sub(placed.start.into()),
                )
            })
        };
        ensure!(
            file.items
                .iter()
                .filter(is_broken)
                .all(|placed| once.contains(&*placed.item.text)),
            "{}\nbecame\n{once}",
            file.text
        );
        ensure!(
            formatted(&once) == once && words(&once) == words(&file.text),
            "{}\nbecame\n{once}\nthen\n{}",
            file.text,
            formatted(&once)
        );
        Ok(())
    });
}

#[test]
fn the_examples_come_back_from_having_no_indentation() {
    for text in examples() {
        let flat: String =
            text.lines().map(|line| format!("{}\r\n", line.trim())).collect();
        assert_eq!(formatted(&flat), text.replace('\n', "\r\n"));
    }
}
