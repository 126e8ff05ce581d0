//! Whatever edits led to a text, its report is that of a fresh run.
//!
//! A session reuses and resumes the runs of earlier versions. These tests take
//! one through a generated [`History`], and compare what it reports for each
//! version with what a new session does. [`pauses`] does so for programs that
//! do not finish.

mod pauses;

use std::{
    fmt,
    sync::{Arc, mpsc},
};

use filbert_dynamics::memory_used;
use filbert_ide::{
    Analysis, Change, Document, Limits, Lines, LiveDocument, Outcome, Progress, Session,
    Settings, TextEdit, TextRange, TextSize, Units, Wait, report::Report,
};
use proptest::{prelude::*, test_runner::TestCaseResult};
use serde_json::Value as Json;

use crate::{
    generator::{Flavour, program},
    harness::{Choices, Tally, for_all, generated},
    history::History,
    support::{LIMITS, offset, range, run},
};

/// Defines a function that gives 1, after as many calls as its argument says.
const COUNT: &str =
    "let count: Int -> Int = fun n -> if n == 0 then 1 else count(n - 1) in";

/// With this argument `count` takes 900,000 steps. That is past the head start
/// after which later items go ahead of it, and well within [`LIMITS`].
const SLOW_ARGUMENT: usize = 450_000;

/// The argument of a second slow call, inside the generated program. It is past
/// the head start too.
const INNER_SLOW_ARGUMENT: usize = 350_000;

/// Lets later items go ahead of a slow one, as they do in an editor.
const GOING_AHEAD: Limits = Limits { goes_ahead: true, ..LIMITS };

/// The most slices of work between two edits. The slow item needs about as
/// many, so edits arrive at every stage of it.
const MOST_SLICES: usize = 5;

#[test]
fn resuming_equals_a_fresh_run() {
    let compared = Tally::of("reports compared");
    let built_on = Tally::of("versions that reused or resumed a run");
    let resumed = Tally::of("versions that can only have resumed a run");
    let histories = generated(|choices| {
        History::of(program(choices, &[Flavour::Holey, Flavour::Broken]), choices)
    });
    for_all(400, histories, |history| {
        let mut editor = Editor::new(LIMITS);
        let mut seen_items = Vec::new();
        for text in &history.versions {
            let analysis = editor.load(text);
            let outcome = editor.session.finish().unwrap();

            // If every item is new, no run can have been reused as it was.
            let items = analysis.program.items.iter().map(|item| item.checked.clone());
            let is_all_new = items
                .clone()
                .all(|item| !seen_items.iter().any(|seen| Arc::ptr_eq(seen, &item)));
            seen_items.extend(items);
            if outcome.saved_steps.is_some() {
                built_on.add();
                if is_all_new {
                    resumed.add();
                }
            }
            compare_with_fresh_run(meaning(&analysis, &outcome), text, &compared)?;
        }
        Ok(())
    });
    compared.require(2600);
    built_on.require(2300);
    resumed.require(130);
}

#[test]
fn edits_in_the_middle_of_a_run_change_no_answer() {
    let compared = Tally::of("reports compared");
    let interrupted_early = Tally::of("edits while later items wait");
    let interrupted_late = Tally::of("edits after later items went ahead");
    for_all(60, generated(PacedHistory::choose), |paced| {
        let mut editor = Editor::new(GOING_AHEAD);
        for (text, pace) in paced.history.versions.iter().zip(paced.paces) {
            let analysis = editor.load(text);
            match pace {
                Pace::Finish => {
                    let outcome = editor.session.finish().unwrap();
                    let found = meaning(&analysis, &outcome);
                    compare_with_fresh_run(found, text, &compared)?;
                }
                Pace::Slices(slices) => {
                    for _ in 0..slices {
                        editor.session.advance();
                    }
                    match editor.session.progress() {
                        Progress::Working if slices > 0 => interrupted_early.add(),
                        Progress::Running => interrupted_late.add(),
                        _ => {}
                    }
                }
            }
        }
        Ok(())
    });
    compared.require(180);
    interrupted_early.require(70);
    interrupted_late.require(35);
}

#[test]
fn a_live_document_answers_for_its_newest_text() {
    let compared = Tally::of("reports compared");
    for_all(20, generated(slow_history), |History { versions }| {
        let answers = answers_of_live_document(&versions);
        let edit_count = versions.len() - 1;
        prop_assert_eq!(answers.len(), edit_count, "Each question gets one answer");

        for (edits_before, answer) in (1..).zip(answers) {
            // An answer may be for a later version than the question, but never
            // for an earlier one.
            prop_assert!(answer.version >= edits_before, "An answer is out of date");
            let text = &versions[answer.version];
            compare_with_fresh_run(answer.meaning, text, &compared)?;
        }
        Ok(())
    });
    compared.require(140);
}

#[test]
fn many_edits_leave_memory_flat() {
    /// Enough edits that a leak of a few bytes in each would show.
    const EDITS: usize = 10_000;
    /// The peaks of this many first and last edits are compared.
    const COMPARED: usize = 1_000;

    let text = "let f = fun n -> let xs = range(1, n) in (xs, ?) in\n[f(200), f(300)]";
    let mut document = Document::new(text, Units::Utf8);
    let mut session = Session::new(LIMITS);
    let mut typed = TextRange::at(offset(text.find('?').unwrap()), TextSize::of('?'));
    let mut bytes_used = Vec::new();
    for number in 0..EDITS {
        // A third of the versions have a hole to fill, and the rest allocate.
        let new = match number % 3 {
            0 => format!("{number} + ?"),
            _ => format!("range(1, {})", number % 97),
        };
        document.edit(&TextEdit::new(typed, &new));
        typed = TextRange::at(typed.start(), TextSize::of(&new));
        session.load(document.analyze().program.clone());
        session.finish();
        bytes_used.push(memory_used());
    }

    let early = *bytes_used[..COMPARED].iter().max().unwrap();
    let late = *bytes_used[EDITS - COMPARED..].iter().max().unwrap();

    // The lists vary in length, so the peaks may differ by up to a tenth.
    assert!(late <= early + early / 10, "{early} bytes grew to {late}");

    drop(session);
    assert!(memory_used() < early / 10, "{} bytes outlive the session", memory_used());
}

/// A document and its session, which go from version to version by small edits.
struct Editor {
    text: String,
    document: Document,
    session: Session,
}

impl Editor {
    fn new(limits: Limits) -> Self {
        Self {
            text: String::new(),
            document: Document::new("", Units::Utf16),
            session: Session::new(limits),
        }
    }

    /// Edits the document into `text`, and hands that to the session to run.
    fn load(&mut self, text: &str) -> Arc<Analysis> {
        self.document.edit(&edit_between(&self.text, text));
        self.text = text.into();
        let analysis = self.document.analyze();
        self.session.load(analysis.program.clone());
        analysis
    }
}

/// How far a version runs before the next one arrives.
#[derive(Clone, Copy, Debug)]
enum Pace {
    Finish,
    Slices(usize),
}

/// A history of a slow program, with a pace for each version.
#[derive(Clone, Debug)]
struct PacedHistory {
    history: History,
    paces: Vec<Pace>,
}

impl PacedHistory {
    fn choose(choices: &Choices) -> Self {
        Self::of(slow_history(choices), choices)
    }

    /// Chooses a pace for each version of a history.
    fn of(history: History, choices: &Choices) -> Self {
        let mut paces = Vec::new();
        for _ in 1..history.versions.len() {
            paces.push(choices.group("pace", || {
                let slices = Pace::Slices(choices.within(0..MOST_SLICES + 1));
                choices.weighted(&[(Pace::Finish, 1), (slices, 2)])
            }));
        }

        // The last version always finishes, to give a report to compare.
        paces.push(Pace::Finish);
        Self { history, paces }
    }
}

impl fmt::Display for PacedHistory {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}# paces: {:?} #", self.history, self.paces)
    }
}

/// Generates the history of a program, some of whose numbers are slow to come.
fn slow_history(choices: &Choices) -> History {
    let mut program = program(choices, &[Flavour::Holey]);

    // Two numbers come to depend on a slow item, and a third becomes slow to
    // compute itself.
    let text = program.text.replacen(" 1", " slow", 2);
    let text = text.replacen("(2", &format!("(count({INNER_SLOW_ARGUMENT})"), 1);
    program.text = format!("{COUNT}\nlet slow = count({SLOW_ARGUMENT}) in\n{text}");
    let mut history = History::of(program, choices);

    // A session remembers `slow` once it has finished. To have it running for
    // later edits too, some versions give it a new argument.
    let mut argument = SLOW_ARGUMENT;
    for text in &mut history.versions {
        if choices.group("restart", || choices.one_in(3)) {
            argument += 1;
        }
        *text = text.replace(&SLOW_ARGUMENT.to_string(), &argument.to_string());
    }
    history
}

/// What a live document says when it is asked for its report.
struct Answer {
    /// The version that the answer is about.
    version: usize,
    meaning: Option<Report>,
}

/// Sends each version to a live document without waiting, and asks for a report
/// after each. Gives the answers in the order in which they came.
fn answers_of_live_document(versions: &[String]) -> Vec<Answer> {
    let settings = Settings { limits: GOING_AHEAD, ..Settings::default() };
    let first = versions[0].clone();
    let document = LiveDocument::open(first, 0, Units::Utf16, settings, |_| {}).unwrap();

    let (sender, answers) = mpsc::channel();
    for (version, [old, new]) in (1..).zip(versions.array_windows()) {
        let edit = edit_between(old, new);
        let span = Lines::new(old.as_str().into(), Units::Utf16).span(edit.range);
        document.edit(version, vec![Change { span: Some(span), text: edit.text }]);

        let sender = sender.clone();
        document.inspect(Wait::Finish, move |live| {
            let answer = Answer {
                version: live.analysis.version.try_into().unwrap(),
                meaning: meaning(live.analysis, live.outcome),
            };
            sender.send(answer).unwrap();
        });
    }

    // The channel closes once every question has been answered or dropped.
    drop(sender);
    answers.iter().collect()
}

/// Finds the smallest single edit that turns one text into another.
fn edit_between(old: &str, new: &str) -> TextEdit {
    let prefix = bytes_in_common(old.chars(), new.chars());
    let suffix =
        bytes_in_common(old[prefix..].chars().rev(), new[prefix..].chars().rev());
    TextEdit::new(range(prefix, old.len() - suffix), &new[prefix..new.len() - suffix])
}

/// Counts the bytes of the characters that two sequences both start with.
fn bytes_in_common(
    left: impl Iterator<Item = char>,
    right: impl Iterator<Item = char>,
) -> usize {
    let common = left.zip(right).take_while(|(left, right)| left == right);
    common.map(|(letter, _)| letter.len_utf8()).sum()
}

/// Makes a report without the parts that say how it was computed. Gives `None`
/// if an item is paused, since where it stops depends on what was reused.
fn meaning(analysis: &Analysis, outcome: &Outcome) -> Option<Report> {
    let report = Report {
        steps: 0,
        evaluation: "",
        ..Report::new(analysis, outcome)
    };
    (report.status != "paused").then_some(report)
}

/// Checks that `found` is the [`meaning`] of a fresh run of `text`. If either
/// is paused there is nothing to compare, and the tally does not go up.
fn compare_with_fresh_run(
    found: Option<Report>,
    text: &str,
    compared: &Tally,
) -> TestCaseResult {
    let Some(found) = found else { return Ok(()) };
    let (analysis, outcome) = run(text);
    let Some(fresh) = meaning(&analysis, &outcome) else { return Ok(()) };
    compared.add();
    prop_assert!(
        found == fresh,
        "The reports differ for:\n{}\nat report{}",
        text,
        first_difference(&serde_json::json!(found), &serde_json::json!(fresh))
    );
    Ok(())
}

/// Gives the path to the first place where two reports differ, as in
/// `.holes[0].type`, and what each of them has there.
fn first_difference(edited: &Json, fresh: &Json) -> String {
    if let (Json::Object(fields), Json::Object(_)) = (edited, fresh)
        && let Some(key) = fields.keys().find(|&key| edited[key] != fresh[key])
    {
        return format!(".{key}{}", first_difference(&edited[key], &fresh[key]));
    }
    if let (Json::Array(left), Json::Array(right)) = (edited, fresh)
        && left.len() == right.len()
        && let Some(index) = (0..left.len()).find(|&index| left[index] != right[index])
    {
        return format!("[{index}]{}", first_difference(&left[index], &right[index]));
    }
    format!("\nafter the edits: {edited}\nin a fresh run:  {fresh}")
}
