//! Every text has a meaning, and one unfinished definition disturbs nothing else.

use filbert_ide::{
    Document, Session, TextEdit, TextRange, TextSize, Units,
    diagnostics::{self, Phase},
    report::Report,
};
use filbert_syntax::parse;

use crate::{LIMITS, examples, run};

const STRAYS: [&str; 12] = [")", "(", "in", "end", "|", "let", "=>", "\"", "}", "then", "+", "fun"];

/// Makes each edit and takes it back, in one document.
fn check_edits(text: &str, edits: impl Iterator<Item = TextEdit>) {
    let (mut document, mut session) = (Document::new(text, Units::Utf8), Session::new(LIMITS));
    document.analyze();
    for edit in edits {
        document.edit(&edit);
        let analysis = document.analyze();
        let (incremental, fresh) = (&analysis.program.file, parse(analysis.text()));
        assert!(fresh.is_total(), "{}", fresh.text);
        assert!(
            incremental.items == fresh.items && incremental.problems == fresh.problems,
            "{}",
            fresh.text
        );
        session.load(analysis.program.clone());
        assert!(!Report::new(&analysis, &session.finish().unwrap()).result.is_empty());
        document.edit(&TextEdit::new(
            TextRange::at(edit.range.start(), TextSize::of(&edit.text)),
            &text[edit.range],
        ));
    }
}

#[test]
fn every_prefix_has_a_result() {
    for text in examples() {
        check_edits(
            &text,
            text.char_indices().map(|(end, _)| {
                TextEdit::new(TextRange::new((end as u32).into(), TextSize::of(&text)), "")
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
                TextEdit::insert(token.range.start(), format!("{} ", STRAYS[pick % STRAYS.len()]))
            })
        });
        check_edits(&text, tokens.iter().map(|token| TextEdit::new(token.range, "")).chain(strays));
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
        .collect();
    let before = "let base = 20 in\nlet twice_base: Int -> Int = fun n -> n * base in\n";
    let afters = [
        "\nlet next = twice_base(2) in\ntest next == 40 end;\nnext + 2\n",
        "\n\ntest base == 20 end;\nlet (p1, q1) = (base, 2) in\n[p1, q1]\n",
        "\n# The answer. #\ntwice_base(3)\n",
    ];
    let summary = |report: Report| {
        (
            Vec::from_iter(
                report
                    .bindings
                    .into_iter()
                    .filter(|binding| ["base", "next", "p1", "q1"].contains(&binding.name)),
            ),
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
                (before.len()..=before.len() + typed.len()).contains(&found.range.start().into())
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
