//! Whatever the edits were, the report is that of a fresh run.

use std::sync::mpsc;

use fastrand::Rng;
use filbert_ide::{
    Change, Document, Limits, Lines, LiveDocument, Session, Settings, TextEdit,
    TextRange, TextSize, Units, Wait,
};

use crate::{
    LIMITS, difference, for_all,
    generator::{Flavour, Program, program},
    meaning, run,
};

/// Slow enough that later items go ahead of it, and that edits arrive while it runs.
const SLOW: &str = "let count: Int -> Int = fun n -> if n == 0 then 1 else count(n - 1) in\nlet slow = count(250000) in\n";

/// The versions that a text goes through.
fn history(
    rng: &mut Rng,
    Program { text, fills, .. }: Program,
    length: usize,
) -> Vec<String> {
    let mut versions = vec![text];
    while versions.len() < length {
        let text = versions.last().unwrap().clone();
        let tokens =
            filbert_syntax::parse(&text).tokens(TextRange::up_to(TextSize::of(&text)));
        let Some(token) = rng.choice(&tokens).map(|token| token.range) else { break };
        let holes = tokens.iter().filter_map(|token| {
            Some((
                token.range,
                &fills
                    .iter()
                    .find(|fill| text[token.range] == format!("?{}", fill.0))?
                    .1,
            ))
        });
        let (hole, with) = (rng.choice(Vec::from_iter(holes)), |range, new: &str| {
            TextEdit::apply_all(&[TextEdit::new(range, new)], &text)
        });
        let mut lines: Vec<_> = text.lines().collect();
        let [line, other] = [(); 2].map(|()| rng.usize(..lines.len()));
        match (rng.usize(..16), hole) {
            (0..3, Some((hole, fill))) => versions.push(with(hole, &format!("({fill})"))),
            (3..5, Some((hole, fill))) => versions.extend(
                fill.char_indices()
                    .map(|(end, _)| &fill[..end])
                    .take(14)
                    .chain([&**fill])
                    .map(|typed| with(hole, typed)),
            ),
            (5..7, Some((hole, _))) => versions.extend(
                ["1", "1 +", "1 + 2", "1 + 2 * ?", "true", "[]", "{! 1 !}"]
                    .into_iter()
                    .filter(|_| rng.bool())
                    .map(|typed| with(hole, typed)),
            ),
            (7, _) => versions.push(fills.iter().rev().fold(
                text.clone(),
                |text, (name, fill)| {
                    text.replace(&format!("?{name} "), &format!("({fill}) "))
                        .replace(&format!("?{name})"), &format!("({fill}))"))
                },
            )),
            (8 | 9, _) => versions.push(rng.choice(&versions).unwrap().clone()),
            (10, _) => versions.push(with(
                token,
                rng.choice(["", "?", "2", "v1", "Int", "\"s\""]).unwrap(),
            )),
            (11, _) => versions.push(text.replacen(
                rng.choice(["1", "2", "true", "Int"]).unwrap(),
                rng.choice(["3", "?"]).unwrap(),
                1,
            )),
            (12, _) => {
                lines.insert(
                    line,
                    rng.choice(["# note #", "", "let other = 5 in", "let v1 = ? in"])
                        .unwrap(),
                );
                versions.push(lines.join("\n"));
            }
            (13, _) => {
                lines.swap(line, other);
                versions.push(lines.join("\n"));
            }
            _ => {}
        }
    }
    versions
}

/// The smallest edit from one text to another.
fn edit_between(old: &str, new: &str) -> TextEdit {
    let same = |pairs: &mut dyn Iterator<Item = (char, char)>| {
        pairs
            .take_while(|pair| pair.0 == pair.1)
            .map(|pair| pair.0.len_utf8())
            .sum::<usize>()
    };
    let start = same(&mut old.chars().zip(new.chars()));
    let end = same(&mut old[start..].chars().rev().zip(new[start..].chars().rev()));
    TextEdit::new(
        TextRange::new((start as u32).into(), ((old.len() - end) as u32).into()),
        &new[start..new.len() - end],
    )
}

fn compare(found: Option<serde_json::Value>, versions: &[String]) -> Result<(), String> {
    let (analysis, outcome) = run(versions.last().unwrap());
    match found
        .zip(meaning(&analysis, &outcome))
        .and_then(|(found, fresh)| difference(&found, &fresh))
    {
        Some(difference) => Err(format!(
            "{}\nresumed, then fresh: {difference}",
            versions.join("\n---\n")
        )),
        None => Ok(()),
    }
}

#[test]
fn resuming_equals_a_fresh_run() {
    let mut resumed = 0;
    for_all(400, |rng| {
        let (flavour, length) =
            (if rng.bool() { Flavour::Holey } else { Flavour::Broken }, rng.usize(2..12));
        let generated = program(rng, flavour);
        let versions = history(rng, generated, length);
        let (mut document, mut session) =
            (Document::new("", Units::Utf16), Session::new(LIMITS));
        for (index, text) in versions.iter().enumerate() {
            document.edit(&edit_between(
                if index == 0 { "" } else { &versions[index - 1] },
                text,
            ));
            let analysis = document.analyze();
            session.load(analysis.program.clone());
            let outcome = session.finish().unwrap();
            resumed += usize::from(outcome.saved_steps.is_some());
            compare(meaning(&analysis, &outcome), &versions[..=index])?;
        }
        Ok(())
    });
    assert!(resumed > 1000, "{resumed}");
}

fn slow_history(rng: &mut Rng) -> Vec<String> {
    let mut generated = program(rng, Flavour::Holey);
    generated.text = format!(
        "{SLOW}{}",
        generated
            .text
            .replacen(" 1", " slow", 2)
            .replacen("(2", "(count(220000)", 1)
    );
    history(rng, generated, 8)
}

#[test]
fn edits_in_the_middle_of_a_run_change_no_answer() {
    for_all(60, |rng| {
        let versions = slow_history(rng);
        let (mut document, mut session) = (
            Document::new("", Units::Utf16),
            Session::new(Limits { goes_ahead: true, ..LIMITS }),
        );
        for (index, text) in versions.iter().enumerate() {
            document.edit(&edit_between(
                if index == 0 { "" } else { &versions[index - 1] },
                text,
            ));
            let analysis = document.analyze();
            session.load(analysis.program.clone());
            if rng.usize(..3) == 0 || index + 1 == versions.len() {
                compare(
                    meaning(&analysis, &session.finish().unwrap()),
                    &versions[..=index],
                )?;
            }
            for _ in 0..rng.usize(..6) {
                session.advance();
            }
        }
        Ok(())
    });
}

#[test]
fn a_live_document_answers_for_its_newest_text() {
    for_all(20, |rng| {
        let (versions, (sender, answers)) = (slow_history(rng), mpsc::channel());
        let settings = Settings {
            limits: Limits { goes_ahead: true, ..LIMITS },
            ..Settings::default()
        };
        let document =
            LiveDocument::open(versions[0].clone(), 0, Units::Utf16, settings, |_| {})
                .unwrap();
        for (version, pair) in (1..).zip(versions.windows(2)) {
            let TextEdit { range, text } = edit_between(&pair[0], &pair[1]);
            document.edit(
                version,
                vec![Change {
                    span: Some(
                        Lines::new(pair[0].as_str().into(), Units::Utf16).span(range),
                    ),
                    text,
                }],
            );
            let sender = sender.clone();
            document.inspect(Wait::Finish, move |live| {
                sender
                    .send((live.analysis.version, meaning(live.analysis, live.outcome)))
                    .unwrap()
            });
        }
        drop(sender);
        let answers: Vec<_> = answers.iter().collect();
        assert_eq!(
            (answers.len(), answers.last().unwrap().0 as usize),
            (versions.len() - 1, versions.len() - 1)
        );
        answers.into_iter().try_for_each(|(version, found)| {
            compare(found, &versions[..=version as usize])
        })
    });
}

#[test]
fn many_edits_leave_memory_flat() {
    let text = "let f = fun n -> let xs = range(1, n) in (xs, ?) in\n[f(200), f(300)]";
    let (mut document, mut session, mut marks) =
        (Document::new(text, Units::Utf8), Session::new(LIMITS), Vec::new());
    let mut typed = TextRange::at((text.find('?').unwrap() as u32).into(), 1.into());
    for edit in 0..10_000 {
        let new = if edit % 3 == 0 {
            format!("{edit} + ?")
        } else {
            format!("range(1, {})", edit % 97)
        };
        document.edit(&TextEdit::new(typed, &new));
        typed = TextRange::at(typed.start(), TextSize::of(&new));
        session.load(document.analyze().program.clone());
        session.finish();
        marks.push(filbert_dynamics::memory_used());
    }
    let [early, late] =
        [&marks[..1000], &marks[9000..]].map(|marks| *marks.iter().max().unwrap());
    assert!(late <= early * 11 / 10, "{early} then {late}");
    drop(session);
    assert!(filbert_dynamics::memory_used() < early / 10);
}
