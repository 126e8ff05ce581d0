//! Completions of keywords.
//!
//! A keyword that starts a form comes with a snippet of the whole form, but
//! only where the rest of that form is not written yet. In `te x > 0 end`, the
//! completion is a bare `test`.

use filbert_syntax::{
    TextRange, TokenKind,
    ast::{ExprKind, StatementKind},
};

use super::{
    entry::{Completion, CompletionKind},
    word::{CONTINUING_KEYWORDS, Word},
};
use crate::document::{
    Analysis, Excerpt, LocatedExpr, TextEdit, UNEXPECTED, is_comment, text::abbreviates,
};

/// The longest excerpt, in bytes, in which snippets are tried. Each takes two
/// parses at a keystroke, so in a longer one keywords come bare.
const LONGEST_EXCERPT: usize = 8 << 10;

/// How many bytes before the cursor are searched for the form that is open.
const OPENER_REACH: u32 = 2 << 10;

/// A form that a keyword starts.
struct Form {
    keyword: &'static str,
    /// The form in LSP's syntax for snippets.
    snippet: &'static str,
    /// The snippet for a member of a module, which has no `in`.
    as_member: Option<&'static str>,
    /// The form as the parser sees it once the snippet is inserted.
    inserted: &'static str,
}

const FORMS: [Form; 8] = [
    Form {
        keyword: "let",
        snippet: "let ${1:name} = ${2:?} in$0",
        as_member: Some("let ${1:name} = ${0:?}"),
        inserted: "let name = ? in",
    },
    Form {
        keyword: "fun",
        snippet: "fun ${1:x} -> ${0:?}",
        as_member: None,
        inserted: "fun x -> ?",
    },
    Form {
        keyword: "if",
        snippet: "if ${1:?} then ${2:?} else ${0:?}",
        as_member: None,
        inserted: "if ? then ? else ?",
    },
    Form {
        keyword: "case",
        snippet: "case ${1:?}\n| ${2:_} => ${0:?}\nend",
        as_member: None,
        inserted: "case ? | _ => ? end",
    },
    Form {
        keyword: "test",
        snippet: "test ${1:?} end$0",
        as_member: None,
        inserted: "test ? end",
    },
    Form {
        keyword: "type",
        snippet: "type ${1:Name} = ${2:?} in$0",
        as_member: Some("type ${1:Name} = ${0:?}"),
        inserted: "type Name = ? in",
    },
    Form {
        keyword: "module",
        snippet: "module ${1:Name} = {\n\t$0\n} in",
        as_member: Some("module ${1:Name} = {\n\t$0\n}"),
        inserted: "module Name = {} in",
    },
    Form {
        keyword: "typfun",
        snippet: "typfun ${1:a} -> ${0:?}",
        as_member: None,
        inserted: "typfun a -> ?",
    },
];

/// The keywords that are whole expressions.
const CONSTANTS: [&str; 3] = ["true", "false", "undefined"];

/// The keywords that start an expression, and that a word abbreviates. `expr`
/// is the expression that the word is read as.
pub(super) fn starting(
    analysis: &Analysis,
    word: &Word,
    expr: Option<LocatedExpr>,
) -> Vec<Completion> {
    let forms = FORMS.iter().filter(|form| abbreviates(word.text, form.keyword));
    let mut room = None;
    let mut completions = Vec::new();
    for form in forms {
        let room = room.get_or_insert_with(|| Room::after(analysis, word));
        let snippet = match form.as_member {
            _ if form.keyword == word.text || !room.fits(form, word.range) => None,
            Some(member) if expr.is_some_and(is_member) => Some(member),
            _ => Some(form.snippet),
        };
        completions.push(Completion { snippet, ..keyword(form.keyword) });
    }
    completions.extend(CONSTANTS.map(keyword));
    completions
}

/// The keywords that go on with a form, first the one that the innermost open
/// form waits for.
pub(super) fn continuing(analysis: &Analysis, word: &Word) -> Vec<Completion> {
    let awaited = awaited_keyword(analysis, word);
    let mut keywords = CONTINUING_KEYWORDS;
    keywords.sort_by_key(|&keyword| Some(keyword) != awaited);
    keywords.map(keyword).into()
}

fn keyword(label: &str) -> Completion {
    Completion::bare(label, CompletionKind::Keyword)
}

/// The keyword that the innermost form that is open before a word waits for.
fn awaited_keyword(analysis: &Analysis, word: &Word) -> Option<&'static str> {
    let end = word.range.start();
    let start = end.checked_sub(OPENER_REACH.into()).unwrap_or_default();
    let mut awaited = Vec::new();
    for token in analysis.tokens_within(TextRange::new(start, end)) {
        let text = &analysis.text()[token.range];
        awaited.pop_if(|keyword| *keyword == text);
        match text {
            "let" | "type" | "module" | "use" => awaited.push("in"),
            "case" | "test" => awaited.push("end"),
            "if" => awaited.push("then"),
            "then" => awaited.push("else"),
            _ => {}
        }
    }
    awaited.pop()
}

/// Whether an expression stands where a member of a module starts.
fn is_member(expr: LocatedExpr) -> bool {
    let as_member = StatementKind::Expr(expr.id);
    match expr.parent().map(|parent| parent.kind()) {
        Some(ExprKind::Module(members)) => {
            members.iter().any(|member| member.kind == as_member)
        }
        // Between two members there is no expression but the module itself.
        _ => matches!(expr.kind(), ExprKind::Module(_)),
    }
}

/// Whether the text after a word leaves room for a whole form.
enum Room<'a> {
    /// It does, as no delimiter nearby is left over.
    Free,
    /// It does not, as the line goes on with what may be a part of the form.
    Taken,
    /// The parser must be asked, as a delimiter nearby is left over.
    InDoubt(Excerpt<'a>),
}

impl<'a> Room<'a> {
    fn after(analysis: &'a Analysis, word: &Word) -> Self {
        let later = analysis.tokens_later_on_line(word.range.end());
        let next = later.into_iter().find(|token| !is_comment(token));
        let is_before_operand = next.is_some_and(|token| match token.kind {
            TokenKind::Symbol => ["(", "[", "{", "{!", "!", "-", "="]
                .contains(&&analysis.text()[token.range]),
            TokenKind::Keyword => {
                !CONTINUING_KEYWORDS.contains(&&analysis.text()[token.range])
            }
            _ => true,
        });
        if is_before_operand {
            return Self::Taken;
        }
        let near = Excerpt::problems_near(analysis, word.range);
        if near.iter().all(|problem| problem.code != UNEXPECTED) {
            return Self::Free;
        }
        let length = Excerpt::range_around(analysis, word.range).len();
        if usize::from(length) > LONGEST_EXCERPT {
            return Self::Taken;
        }
        Self::InDoubt(Excerpt::around(analysis, word.range))
    }

    /// Whether a whole form does no worse than its keyword alone, in the place
    /// of the word at `range`.
    fn fits(&self, form: &Form, range: TextRange) -> bool {
        let excerpt = match self {
            Self::Free => return true,
            Self::Taken => return false,
            Self::InDoubt(excerpt) => excerpt,
        };
        let problems_with = |text: &str| {
            let edit = TextEdit::new(range, format!(" {text} "));
            let problems = excerpt.edited(&[edit]).file.problems;
            let strays = problems.iter().filter(|problem| problem.code == UNEXPECTED);
            (strays.count(), problems.len())
        };
        problems_with(form.inserted) <= problems_with(form.keyword)
    }
}
