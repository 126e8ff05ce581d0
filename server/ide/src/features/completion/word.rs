//! The word that is being typed, and what comes before it.

use filbert_syntax::{KEYWORDS, TextRange, TextSize, Token, TokenKind};

use crate::document::Analysis;

/// The part of a name or a keyword that lies before the cursor.
pub(super) struct Word<'a> {
    /// What is typed so far, which may be nothing.
    pub text: &'a str,
    /// What a completion replaces: that text, or the `?` at the cursor.
    pub range: TextRange,
    /// The offset at which to look for the scope and the expected type.
    pub place: TextSize,
    /// The token before the word, leaving out comments.
    pub previous: Option<Token>,
    /// Where the dot of `row.` starts, if the word comes right after one.
    pub dot: Option<TextSize>,
}

/// How a label matches the word, best first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum WordMatch {
    /// The word is typed in full, so it is meant, whatever its type: `in` must
    /// not turn into `init`.
    Whole,
    /// The label begins with the word.
    Start,
    /// At best, the word abbreviates the label.
    Scattered,
}

impl<'a> Word<'a> {
    /// The word before a cursor, unless nothing should be completed there.
    pub fn before(analysis: &'a Analysis, cursor: TextSize) -> Option<Self> {
        let reaching = analysis.token_reaching(cursor);
        if reaching.is_some_and(|token| wants_no_completion(analysis, token)) {
            return None;
        }

        // Only the parser knows every character that a name may have. But a
        // stray keyword has no token.
        let before_cursor = &analysis.text()[..cursor.into()];
        let start = match reaching {
            Some(token) if token.kind == TokenKind::Name => token.range.start(),
            _ => TextSize::of(before_cursor.trim_end_matches(is_part_of_name)),
        };
        let (before_word, text) = before_cursor.split_at(start.into());

        // Editors ask at every dot, but the dot of `+.` wants no list.
        let dot =
            ends_with_projection_dot(before_word).then(|| start - TextSize::of('.'));
        let follows_operator_dot = before_cursor.ends_with('.') && dot.is_none();
        if text == "_" || follows_operator_dot {
            return None;
        }

        // A hole gives way to what is typed into it.
        let range = match analysis.token_at(cursor) {
            Some(token) if text.is_empty() && &analysis.text()[token.range] == "?" => {
                token.range
            }
            _ => TextRange::new(start, cursor),
        };
        let previous = analysis.code_before(range.start());
        let previous_end = previous.map(|token| token.range.end());

        // What is missing is just after the last token. So is the name that the
        // user may be after who has typed the `in` of `input`.
        let place = if range.is_empty() || CONTINUING_KEYWORDS.contains(&text) {
            previous_end.unwrap_or(TextSize::of(before_word.trim_end()))
        } else if KEYWORDS.contains(&text) {
            start
        } else {
            range.end()
        };
        Some(Self { text, range, place, previous, dot })
    }

    pub fn is_keyword(&self) -> bool {
        KEYWORDS.contains(&self.text)
    }

    pub fn match_with(&self, label: &str) -> WordMatch {
        match label.strip_prefix(self.text) {
            Some("") => WordMatch::Whole,
            Some(_) => WordMatch::Start,
            None => WordMatch::Scattered,
        }
    }
}

/// The keywords that go on with a form, after an expression or a type.
pub(super) const CONTINUING_KEYWORDS: [&str; 4] = ["in", "then", "else", "end"];

fn is_part_of_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '\''
}

/// Whether a token is one that no known name can continue.
fn wants_no_completion(analysis: &Analysis, token: Token) -> bool {
    let text = &analysis.text()[token.range];
    match token.kind {
        TokenKind::Comment
        | TokenKind::String
        | TokenKind::Number
        | TokenKind::Label
        | TokenKind::Projector => true,
        // The name of a hole is made up.
        TokenKind::Hole => text != "?",
        TokenKind::Invalid => !text.chars().all(is_part_of_name),
        TokenKind::Name
        | TokenKind::Constant
        | TokenKind::Keyword
        | TokenKind::Symbol => false,
    }
}

/// Whether a text ends with the dot of `row.`, and not with that of an
/// operator.
fn ends_with_projection_dot(text: &str) -> bool {
    let Some(before_dot) = text.strip_suffix('.') else { return false };
    !before_dot.ends_with(['.', '+', '-', '*', '/', '<', '>', '='])
}
