//! The message and the mend of every syntax problem, one function to each.
//!
//! Where it can, a message says what to write instead. All ranges and offsets
//! here count from the start of the file.

use text_size::{TextRange, TextSize};

use super::{ProblemCode, SyntaxProblem};
use crate::{limits::MAX_NESTING, name::Name};

/// How many characters of an invalid token a message quotes. A token can be as
/// long as the file, and the message should fit on a line.
const LONGEST_QUOTATION: usize = 40;

/// A tile whose `opener`, at `range`, is not followed by `closer`, which
/// belongs at `at`.
pub(crate) fn unclosed(
    range: TextRange,
    opener: &str,
    closer: &str,
    at: TextSize,
) -> SyntaxProblem {
    let message = format!("This `{opener}` is missing its `{closer}`.");
    let blank = if matches!(closer, ")" | "]" | ">") { "" } else { " " };
    let insertion = format!("{blank}{closer}");
    SyntaxProblem::new(range, ProblemCode::Unclosed, message)
        .with_insertion(&insertion, at)
}

/// A string, label or comment, as `what` says, that its line ends inside.
pub(crate) fn unterminated(range: TextRange, what: &str, closer: &str) -> SyntaxProblem {
    let message =
        format!("This {what} is not closed. End it with {closer} on the same line.");
    SyntaxProblem::new(range, ProblemCode::Unterminated, message)
        .with_insertion(closer, range.end())
}

/// A token that no open tile is waiting for, such as the `)` of `1)`.
pub(crate) fn stray(range: TextRange, token: &str) -> SyntaxProblem {
    let advice = match token {
        "->" => {
            "A rule is written `| pattern => result`, and a function `fun x -> result`."
        }
        "=>" => {
            "A function is written `fun x -> result`, and a rule `| pattern => result`."
        }
        "|" => {
            "Rules belong between `case` and `end`; the variants of a type are joined by `+`."
        }
        "in" => "It has no `let` before it.",
        "end" => "It has no `case` or `test` before it.",
        "then" | "else" => "It has no `if` before it.",
        "(" | "[" | "{" => "Nothing closes it.",
        "rec" | "poly" => "It is a keyword, which can only begin a type.",
        _ => "Nothing before it is waiting for it.",
    };
    let message = format!("Unexpected `{token}`. {advice}");
    let title = format!("Remove `{token}`");
    SyntaxProblem::new(range, ProblemCode::Unexpected, message)
        .with_replacement(&title, "")
}

/// A `mark` that opens a quote, where the rest of the line reads as code.
pub(crate) fn stray_quote(range: TextRange, mark: &str) -> SyntaxProblem {
    let message = format!("Nothing on its line closes this {mark}.");
    SyntaxProblem::new(range, ProblemCode::Unterminated, message)
        .with_replacement(&format!("Remove `{mark}`"), "")
}

/// A keyword that is bound or used as a variable: `fun (start, end) ->`.
pub(crate) fn keyword_as_name(range: TextRange, keyword: &str) -> SyntaxProblem {
    let message = format!("`{keyword}` is a keyword, so a variable needs another name.");
    SyntaxProblem::new(range, ProblemCode::Unexpected, message)
}

/// The start of `delimiter`, where the whole of it belongs.
pub(crate) fn half_delimiter(range: TextRange, delimiter: &str) -> SyntaxProblem {
    SyntaxProblem::new(
        range,
        ProblemCode::Unexpected,
        format!("`{delimiter}` belongs here."),
    )
    .with_replacement(&format!("Write `{delimiter}`"), delimiter)
}

/// A tile that lacks its `opener`, which belongs before the token at `range`.
pub(crate) fn lost_opener(range: TextRange, opener: &str) -> SyntaxProblem {
    let message = format!("`{opener}` is missing before this.");
    SyntaxProblem::new(range, ProblemCode::Unexpected, message)
        .with_insertion(&format!("{opener} "), range.start())
}

/// A token or tile that means nothing where it stands.
pub(crate) fn out_of_place(range: TextRange) -> SyntaxProblem {
    SyntaxProblem::new(range, ProblemCode::Unexpected, "This does not belong here.")
}

/// Something other than a name where one is bound: `type 1 = Int in`.
pub(crate) fn not_a_name(range: TextRange) -> SyntaxProblem {
    SyntaxProblem::new(range, ProblemCode::Unexpected, "A name belongs here.")
}

/// A token that cannot be a pattern: `fun undefined -> 1`.
pub(crate) fn not_a_pattern(range: TextRange) -> SyntaxProblem {
    SyntaxProblem::new(range, ProblemCode::Unexpected, "This is not a pattern.")
}

/// A token that cannot be a type: `x : 1`.
pub(crate) fn not_a_type(range: TextRange) -> SyntaxProblem {
    let message = "This is not a type. Write `?` to leave a type open.";
    SyntaxProblem::new(range, ProblemCode::Unexpected, message)
}

/// An operand, at `range`, that follows another with no operator between them.
/// `name_before` is the earlier operand, if that is a bare name.
pub(crate) fn missing_operator(
    range: TextRange,
    name_before: Option<Name>,
) -> SyntaxProblem {
    let message = match name_before.map(Name::as_str) {
        Some("match") => "Write a match as `case e | pattern => result end`.".into(),
        Some("not") => "Write `!` for \"not\".".into(),
        Some("def" | "function") => "Define a function as `let f(x) = result in`.".into(),
        Some("for" | "while") => {
            "There are no loops. Use `map`, `fold_left` or recursion.".into()
        }
        Some(
            "class" | "const" | "import" | "raise" | "return" | "throw" | "try" | "var",
        ) => "The word before this is no keyword of Hazel.".into(),
        Some(name) => format!(
            "An operator is missing before this. Arguments go in brackets: `{name}(…)`."
        ),
        None => "An operator or a comma is missing before this.".into(),
    };
    SyntaxProblem::new(range, ProblemCode::MissingOperator, message)
}

/// An expression that ends at `range`, with another on the next line.
pub(crate) fn missing_semicolon(range: TextRange) -> SyntaxProblem {
    let message = "An operator or `;` is missing between this line and the next.";
    SyntaxProblem::new(range, ProblemCode::MissingOperator, message)
        .with_insertion(";", range.end())
}

/// A member of a module, at `range`, that needs a `;` before it, at `at`.
pub(crate) fn unseparated_member(range: TextRange, at: TextSize) -> SyntaxProblem {
    let message = "The items of a module are separated by `;`.";
    SyntaxProblem::new(range, ProblemCode::MissingOperator, message)
        .with_insertion(";", at)
}

/// A function defined as `let f x y = …`.
pub(crate) fn unbracketed_parameters(range: TextRange) -> SyntaxProblem {
    let message = "Parameters go in brackets: `let f(x, y) = …`.";
    SyntaxProblem::new(range, ProblemCode::MissingOperator, message)
}

/// A pattern written as `Some x`.
pub(crate) fn unbracketed_payload(range: TextRange, constructor: Name) -> SyntaxProblem {
    let message =
        format!("A constructor's argument goes in brackets: `{constructor}(…)`.");
    SyntaxProblem::new(range, ProblemCode::MissingOperator, message)
}

/// A pattern, at `range`, that needs a comma before it, at `at`.
pub(crate) fn missing_comma(range: TextRange, at: TextSize) -> SyntaxProblem {
    let message = "A comma is missing before this pattern.";
    SyntaxProblem::new(range, ProblemCode::MissingOperator, message)
        .with_insertion(",", at)
}

/// What follows a complete type but cannot continue it: an operator that types
/// do not have, or else a second type.
pub(crate) fn unjoined_types(range: TextRange, operator: Option<&str>) -> SyntaxProblem {
    let message = match operator {
        Some("*") => "Write the type of a pair as `(A, B)`.",
        Some(_) => "Types are joined by `->`, `+` or a comma.",
        None => {
            "An operator is missing before this type. A payload goes in brackets: `Some(Int)`."
        }
    };
    SyntaxProblem::new(range, ProblemCode::MissingOperator, message)
}

/// An operator that Hazel lacks. Those of other languages get a translation.
pub(crate) fn unknown_operator(range: TextRange, operator: &str) -> SyntaxProblem {
    let problem = |advice: &str| {
        let message = format!("`{operator}` is not an operator.{advice}");
        SyntaxProblem::new(range, ProblemCode::UnknownOperator, message)
    };
    match operator {
        "%" => problem(" Write `int_mod(a, b)` for a remainder."),
        ".." => problem(" Write `range(a, b)` for a list of numbers."),
        "&" | "/\\" => problem(" Write `&&`.").with_replacement("Write `&&`", "&&"),
        "^" => problem(" Write `++` to join strings, or `**` for a power."),
        "<>" | "≠" => problem(" Write `!=`.").with_replacement("Write `!=`", "!="),
        _ => problem(""),
    }
}

/// A token that stands where an operand does, but is not one.
pub(crate) fn invalid_token(range: TextRange, token: &str) -> SyntaxProblem {
    let is_livelit = token.starts_with('^') && token.len() > 1;
    if is_livelit {
        return unsupported(range, "Livelits are");
    }

    let advice =
        if token.starts_with('\'') { " Strings go in double quotes." } else { "" };
    let quotation: String = token.chars().take(LONGEST_QUOTATION).collect();
    let message = format!("`{quotation}` is not a name or a number.{advice}");
    SyntaxProblem::new(range, ProblemCode::InvalidToken, message)
}

/// A form that Filbert leaves out, such as `theorem`, named by its keyword.
pub(crate) fn unsupported_form(range: TextRange, keyword: &str) -> SyntaxProblem {
    unsupported(range, &format!("`{keyword}` is"))
}

/// A keyword that Filbert supports only in types, such as `forall`.
pub(crate) fn unsupported_expression(range: TextRange, keyword: &str) -> SyntaxProblem {
    unsupported(range, &format!("`{keyword}` as an expression is"))
}

/// Says that something is not supported. `subject` ends with its verb.
fn unsupported(range: TextRange, subject: &str) -> SyntaxProblem {
    let message = format!("{subject} not supported. This acts as a hole.");
    SyntaxProblem::new(range, ProblemCode::Unsupported, message)
}

/// The `(a)` of `type Box(a) = …`.
pub(crate) fn type_parameters(range: TextRange) -> SyntaxProblem {
    let message = "A type takes no parameters. Write `?` where any type may stand.";
    SyntaxProblem::new(range, ProblemCode::Unsupported, message)
}

/// A tile that lies deeper than [`MAX_NESTING`].
pub(crate) fn too_deep(range: TextRange) -> SyntaxProblem {
    let message =
        format!("This is nested over {MAX_NESTING} levels deep, so it acts as a hole.");
    SyntaxProblem::new(range, ProblemCode::Limit, message)
}

/// The `rec` of `let rec`.
pub(crate) fn let_rec(range: TextRange) -> SyntaxProblem {
    let message =
        "Leave out `rec`: a `let` that defines a function is already recursive.";
    SyntaxProblem::new(range, ProblemCode::ForeignSyntax, message)
        .with_replacement("Remove `rec`", "")
}

/// A string in a word processor's quotes, with `content` between them.
pub(crate) fn curly_quotes(range: TextRange, content: &str) -> SyntaxProblem {
    let message = "Write a string with straight quotes: \"text\".";
    SyntaxProblem::new(range, ProblemCode::ForeignSyntax, message)
        .with_replacement("Use straight quotes", format!("\"{content}\""))
}

/// A comment written as `// text` or `(* text *)`.
pub(crate) fn foreign_comment(range: TextRange, comment: &str) -> SyntaxProblem {
    let message = "Write a comment as `# text #`, on one line.";
    let problem = SyntaxProblem::new(range, ProblemCode::ForeignSyntax, message);

    // Both openers are two bytes long.
    let content = comment[2..].trim_end_matches("*)").trim();
    let fits_one_comment = !content.contains(['#', '\n', '\r']);
    if fits_one_comment {
        problem.with_replacement("Write the comment with `#`", format!("# {content} #"))
    } else {
        problem
    }
}
