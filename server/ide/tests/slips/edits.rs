//! The slips that are made in a function.

use filbert_syntax::{TextRange, TextSize, Token, TokenKind};

use crate::subject::{Function, Subject};

/// The lines that are typed key by key where an expression may start, each with
/// its kind. `$` stands for the function's parameter.
const LINES: [(&str, &str); 6] = [
    ("let", "let extra = $ in"),
    ("let", "let same = fun v -> v in"),
    ("if", "if 1 > 2 then ? else"),
    ("bracket", "let both = [($, abs(1))] in"),
    ("string", "let note = (\"in (it\", 1) in"),
    ("comment", "# if it ends (in time) #"),
];

/// A line that is typed key by key above each rule. So is a copy of that rule.
const RULE: &str = "| ? => case 1 | n => ? end";

/// The openers that are put before single tokens, each with its kind.
const OPENERS: [(&str, &str); 5] = [
    ("bracket", "("),
    ("bracket", "["),
    ("bracket", "{"),
    ("string", "\""),
    ("comment", "#"),
];

/// One state of a text under edit.
pub struct Slip {
    pub kind: &'static str,
    /// What is replaced in the text of the subject.
    pub range: TextRange,
    pub text: String,
}

impl Slip {
    pub fn applied_to(&self, subject: &Subject) -> String {
        let mut text = subject.text().to_owned();
        text.replace_range(std::ops::Range::<usize>::from(self.range), &self.text);
        text
    }

    /// The lines around the slip, with what it removes and adds in `«|»`.
    pub fn excerpt(&self, subject: &Subject) -> String {
        const LINES_AROUND: usize = 6;
        let text = subject.text();
        let before = text[..self.range.start().into()].split('\n').rev();
        let mut before: Vec<_> = before.take(LINES_AROUND).collect();
        before.reverse();
        let after: Vec<_> =
            text[self.range.end().into()..].lines().take(LINES_AROUND).collect();
        let removed = &text[self.range];
        format!("{}«{removed}|{}»{}", before.join("\n"), self.text, after.join("\n"))
    }
}

/// Every slip that is made in `function`, after its parameter.
pub fn slips_in(subject: &Subject, function: &Function) -> Vec<Slip> {
    let text = subject.text();
    let mut tokens = subject.file.tokens(function.range);
    tokens.retain(|token| {
        function.range.contains_range(token.range) && token.kind != TokenKind::Comment
    });

    let mut slips = Vec::new();
    for (index, pair) in tokens.windows(2).enumerate() {
        let [previous, token] = [pair[0], pair[1]];
        if is_keyword(text, token) {
            slips.extend(deleted(text, token.range));
        }
        if previous.range.start() <= function.parameter.1.start() {
            continue;
        }

        // Every opener at every token would take too long, so they take turns.
        let (kind, opener) = OPENERS[index % OPENERS.len()];
        let place = TextRange::empty(token.range.start());
        slips.push(Slip { kind, range: place, text: opener.into() });

        let between = &text[TextRange::new(previous.range.end(), token.range.start())];
        if let Some((_, indent)) = between.rsplit_once('\n') {
            let next_line = text[token.range.start().into()..].lines().next().unwrap();
            for (kind, line) in lines_between(&text[previous.range], next_line) {
                let line = line.replace('$', &function.parameter.0);
                slips.extend(typed(kind, &line, indent, token.range.start()));
            }
        }
    }
    slips
}

/// Whether `token` is a keyword, or a symbol that delimits a form as one does.
fn is_keyword(text: &str, token: Token) -> bool {
    token.kind == TokenKind::Keyword || matches!(&text[token.range], "=>" | "|")
}

/// The lines that may be typed between a line that ends in `last` and
/// `next_line`.
fn lines_between<'a>(last: &str, next_line: &'a str) -> Vec<(&'static str, &'a str)> {
    match last {
        _ if next_line.starts_with("| ") => vec![("rule", RULE), ("rule", next_line)],
        "->" | "=>" | "in" | "then" | "else" | "=" => LINES.into(),
        _ => Vec::new(),
    }
}

/// Each unfinished state of typing `line` above the line that starts at `at`.
fn typed(kind: &'static str, line: &str, indent: &str, at: TextSize) -> Vec<Slip> {
    let ends = line.char_indices().skip(1).map(|(end, _)| end);
    let states = ends.map(|end| &line[..end]).filter(|typed| !typed.ends_with(' '));
    let range = TextRange::empty(at);
    states
        .map(|typed| Slip { kind, range, text: format!("{typed}\n{indent}") })
        .collect()
}

/// Each state of deleting the keyword at `range`, letter by letter from its
/// end.
fn deleted(text: &str, range: TextRange) -> Vec<Slip> {
    let keyword = &text[range];
    let rests = (0..keyword.len()).map(|len| keyword[..len].to_owned());
    rests
        .map(|text| Slip { kind: "deleted keyword", range, text })
        .collect()
}
