//! Tests of the surroundings of a match, which the rows of the tables name.

use crate::document::habits::words::{Binding, Word, WordKind, WordRange, Words};

/// Whether a match stands between two operands.
pub(super) fn is_infix(words: &Words, matched: &WordRange) -> bool {
    let next = words.at(matched.end);
    words.before(matched.start).ends_operand()
        && (next.starts_operand() || next.text == "-")
}

/// Whether a match is directly in the condition of an `if` or a `test`.
pub(super) fn is_in_condition(words: &Words, matched: &WordRange) -> bool {
    let parent = words.parent(matched.start);
    parent.is_any("if test") && parent.closer.is_some() && is_infix(words, matched)
}

/// Whether the `=` at an index may compare, as it is not that of a definition,
/// even of one that has lost its `let`.
fn compares(words: &Words, equals: usize) -> bool {
    let is_keyword = |&parent: &usize| words.at(parent).is_any("let type module");
    if let Some(keyword) = words.at(equals).parent.filter(is_keyword) {
        let first = words.end_at(keyword + 1, |index| words.at(index).text == "=");
        return first.is_some_and(|first| first < equals);
    }
    let end = words.expression_end(equals + 1, words.at(equals).indentation);
    let name = equals.saturating_sub(1);
    let may_define = words.at(name).is_variable()
        && starts_statement(words, &(name..equals))
        && !words.parent(equals).is_any("if test");
    !may_define
        && end.is_some_and(|end| {
            words.at(end).text != "in" || is_in_definition(words, equals)
        })
}

/// Whether the word at an index is in a `let`, however deeply.
fn is_in_definition(words: &Words, index: usize) -> bool {
    let mut parents =
        std::iter::successors(words.at(index).parent, |&at| words.at(at).parent);
    !words.parent(index).is_any("if test")
        && parents.any(|parent| words.at(parent).text == "let")
}

/// Whether a match is where an expression may start, rather than a pattern.
pub(super) fn starts_expression(words: &Words, matched: &WordRange) -> bool {
    !words.before(matched.start).is_any("| . ::")
}

/// Whether a match starts an argument, a definition's value or a function's
/// body.
pub(super) fn is_argument(words: &Words, matched: &WordRange) -> bool {
    let before = words.before(matched.start);
    let is_next_argument =
        before.text == "," && words.parent(matched.start).opens_bracket();
    is_next_argument || before.is_any("( [ = ->") || matched.start == 0
}

/// Whether a match starts a line on which a definition could start.
pub(super) fn starts_statement(words: &Words, matched: &WordRange) -> bool {
    let before = words.before(matched.start);
    let is_first = words.at(matched.start).starts_line || before.is_any("; in");
    is_first && !before.is_any("( , let") && !words.parent(matched.start).is_any("( [")
}

/// Whether a match is the last thing in its form.
pub(super) fn is_tail(words: &Words, matched: &WordRange) -> bool {
    let next = words.at(matched.end);
    next.kind == WordKind::Nothing
        || next.closes_bracket()
        || next.is_any("in else end |")
}

/// Whether a match follows the value of a definition that has no `in`.
pub(super) fn ends_definition(words: &Words, matched: &WordRange) -> bool {
    let is_start = |&index: &usize| words.at(index).is_any("let type module ;;");
    let mut earlier = (0..matched.start).rev().filter(is_start);

    // The definitions in the value have their own `in`.
    let is_closed = |index| words.at(index).closer.is_some_and(|at| at < matched.start);
    earlier
        .find(|&index| !is_closed(index))
        .is_some_and(|index| words.at(index).text != ";;")
}

/// Whether a match follows the value of a definition, and what comes next is
/// not indented as a part of that value.
pub(super) fn ends_statement(words: &Words, matched: &WordRange) -> bool {
    let Some(index) = words.at(matched.start).parent else { return false };
    let definition = words.at(index);
    let next = words.at(matched.end);
    let value_end = words.end_at(index + 1, |index| words.at(index).text == ";");

    // A line that starts at the margin is rather the cell after a half-typed
    // definition.
    let is_at_margin = |at: usize| {
        let word = words.at(at);
        word.starts_line
            && word.indentation <= definition.indentation
            && word.starts_operand()
    };
    let is_closed_on_line = definition
        .closer
        .is_some_and(|closer| !(matched.end..=closer).any(|at| words.at(at).starts_line));
    definition.is_any("let type module")
        && !is_closed_on_line
        && !(index + 1..matched.start).any(is_at_margin)
        && words.parent(index).text != "{"
        && value_end == Some(matched.start)
        && next.indentation <= definition.indentation
}

/// Whether a match starts with an opener that nothing closes.
pub(super) fn is_unclosed(words: &Words, matched: &WordRange) -> bool {
    words.at(matched.start).closer.is_none()
}

/// Whether a match is an `if` with neither a `then` nor an `else`.
pub(super) fn lacks_else(words: &Words, matched: &WordRange) -> bool {
    let next = words.at(matched.end);
    is_unclosed(words, matched) && next.starts_operand()
}

/// Whether an operand follows the condition of the `if` that starts a match.
pub(super) fn has_branch_after_condition(words: &Words, matched: &WordRange) -> bool {
    let Some(end) = words.chain_end(matched.start + 1, Binding::Test) else {
        return false;
    };
    let next = words.at(end);

    // A misspelt or half-typed `then` is no branch.
    let is_like_then =
        strsim::osa_distance(next.text, "then") <= 1 || next.is_any("t th do");
    let after = words.at(end + 1);
    let is_then = is_like_then && (after.text != "else" || after.starts_line);

    // At the end of a line, only C's brackets show that no `then` is to come.
    let is_bracketed = words.at(matched.start + 1).closer == Some(end - 1);
    let is_apart = !next.starts_line && !next.is_glued;

    // A stray quote makes a string of the rest of its line, `then` and all.
    let is_open_string = next.text.strip_prefix('"').is_some_and(|it| !it.ends_with('"'));
    next.starts_operand() && !is_then && !is_open_string && (is_apart || is_bracketed)
}

/// Whether a match ends in square brackets that touch what is before them.
pub(super) fn has_glued_bracket(words: &Words, matched: &WordRange) -> bool {
    let is_last_opener = |word: &&Word| word.closer == Some(matched.end - 1);
    words.list[matched.clone()]
        .iter()
        .find(is_last_opener)
        .is_some_and(|it| it.is_glued)
}

/// Whether a match ends in such brackets, and has no index that counts from the
/// end.
pub(super) fn is_index(words: &Words, matched: &WordRange) -> bool {
    let is_negative =
        |at: usize| words.at(at).text == "-" && words.before(at).is_any("[ :");
    has_glued_bracket(words, matched) && !matched.clone().any(is_negative)
}

/// Whether a match starts with a value, rather than with the name of a module.
pub(super) fn is_variable_first(words: &Words, matched: &WordRange) -> bool {
    !words.at(matched.start).is_capitalized()
}

/// Whether a match starts with a name or a bracket that may be called.
pub(super) fn is_called(words: &Words, matched: &WordRange) -> bool {
    let first = words.at(matched.start);
    let is_filter = first.is_any("hide eval pause debug");
    let is_parameter = words.before(matched.start).text == "fun";
    (first.text == "(" || first.kind == WordKind::Name)
        && !is_filter
        && !is_parameter
        && !is_slip_in_member(words, matched.start)
}

/// Whether the word at an index is a slip for the `let` or `type` that starts a
/// member of a module.
fn is_slip_in_member(words: &Words, index: usize) -> bool {
    let is_equals = |end: usize| words.at(end).text == "=";
    words.parent(index).text == "{"
        && is_like_keyword(words.at(index).text)
        && words.pattern_end(index).is_some_and(is_equals)
}

/// Whether a match is given an argument, and so is no unbound variable.
pub(super) fn is_applied(words: &Words, matched: &WordRange) -> bool {
    let next = words.at(matched.end);
    next.starts_operand() && !next.starts_line || words.before(matched.start).text == "|>"
}

/// Whether a match has no operand before it, or none after.
pub(super) fn is_prefix(words: &Words, matched: &WordRange) -> bool {
    !is_infix(words, matched)
}

/// Whether the `=` that is a match may compare.
pub(super) fn is_lone_comparison(words: &Words, matched: &WordRange) -> bool {
    compares(words, matched.start)
}

/// Whether the `=` in a match of `a = b` may compare.
pub(super) fn is_comparison(words: &Words, matched: &WordRange) -> bool {
    words
        .chain_end(matched.start, Binding::Sum)
        .is_some_and(|at| compares(words, at))
}

/// Whether a match has no `==` or `!=`, which may compare two comparisons.
pub(super) fn has_no_equality(words: &Words, matched: &WordRange) -> bool {
    !words.list[matched.clone()].iter().any(|word| word.is_any("== !="))
}

/// Whether a match of `lambda … :` has a pattern between the two.
pub(super) fn has_parameter(words: &Words, matched: &WordRange) -> bool {
    words.pattern_end(matched.start + 1).is_some()
        && words.at(matched.start + 1).text != ":"
}

/// Whether the `const`, `var` or `val` in a match is a keyword, rather than the
/// first variable of a pattern.
pub(super) fn is_declaration(words: &Words, matched: &WordRange) -> bool {
    let keyword = matched.start + usize::from(words.at(matched.start).text == "let");
    let is_cut_short =
        words.before(matched.end).text != ";" && words.at(matched.end).is_any("=> |");
    !is_cut_short
        && words.before(matched.start).text != "let"
        && !words.at(keyword + 1).is_any(", : ::")
}

/// Whether a match starts with a name that is no slip for `let` or `type`.
pub(super) fn is_no_misspelt_keyword(words: &Words, matched: &WordRange) -> bool {
    // `get x = …` is close to `let`, but a slip leaves the `in` in place.
    let is_slip_with_in = words.before(matched.end).text == "in"
        && is_like_keyword(words.at(matched.start).text);
    !is_slip_with_in && !is_slip_in_member(words, matched.start)
}

/// Whether a name may be a misspelt or half-typed `let`, `type` or `module`.
fn is_like_keyword(name: &str) -> bool {
    ["let", "type", "module"].iter().any(|keyword| {
        let is_half_typed = keyword.starts_with(name) || keyword.ends_with(name);
        is_half_typed || strsim::osa_distance(name, keyword) <= 1
    })
}

/// Whether the definition that a match holds has no further clause, as the
/// `f 0 = 1` of Haskell or SML has.
pub(super) fn is_only_clause(words: &Words, matched: &WordRange) -> bool {
    let name = words.at(matched.start).text;
    let next = words.at(matched.end);
    let is_equation = || {
        let end = words.pattern_end(matched.end);
        end.is_some_and(|end| words.at(end).text == "=")
    };
    next.text != "|" && !(next.text == name && is_equation())
}

/// Whether the name in a match of `and x =` is not used before it. Functions
/// that call one another cannot each have their own `let`.
pub(super) fn is_not_used_before(words: &Words, matched: &WordRange) -> bool {
    let name = words.at(matched.start + 1).text;
    let definition = words.at(matched.start).parent.unwrap_or(0);
    !words.contains(&(definition..matched.start), name)
}

/// Whether a match of `| p | q => e` has two patterns for one rule. A `p` on a
/// line of its own is rather being typed, and `| 0 1` has lost its `=>`.
pub(super) fn has_alternatives(words: &Words, matched: &WordRange) -> bool {
    let is_bar = |end: usize| words.at(end).text == "|" && !words.at(end).starts_line;
    words.parent(matched.start).text == "case"
        && words.chain_end(matched.start + 1, Binding::Sum).is_some_and(is_bar)
}

/// Whether an `and` is not OCaml's, which starts another definition.
pub(super) fn starts_no_definition(words: &Words, matched: &WordRange) -> bool {
    let is_equals = |end: usize| words.at(end).text == "=";
    words.parent(matched.start).text != "let"
        || !words.pattern_end(matched.end).is_some_and(is_equals)
}

/// Whether a match of `|> f(a)` is a whole stage of a pipeline, and has some
/// argument but no `_`.
pub(super) fn ends_stage(words: &Words, matched: &WordRange) -> bool {
    let Some(opener) = words.at(matched.end - 2).parent else { return false };
    let arguments = words.split(&(opener + 1..matched.end - 1), ",");
    let is_given = |it: &WordRange| !it.is_empty() && words.at(it.start).text != "_";
    words.operand_end(matched.start + 1) == Some(matched.end)
        && opener > matched.start
        && arguments.iter().all(is_given)
}

/// Whether a match is directly in a condition that is no tuple.
pub(super) fn is_in_single_condition(words: &Words, matched: &WordRange) -> bool {
    let Some(opener) = words.at(matched.start).parent else { return false };
    let Some(closer) = words.at(opener).closer else { return false };
    is_in_condition(words, matched) && words.split(&(opener + 1..closer), ",").len() == 1
}

/// Whether a match starts the value of a `const`, a `var` or a `let`.
pub(super) fn starts_value(words: &Words, matched: &WordRange) -> bool {
    let keyword = words.before(matched.start.saturating_sub(2));
    words.before(matched.start).text == "=" && keyword.is_any("const var let")
}

/// Whether a match is a step of a function's body: the next line is a `return`,
/// or goes on with the same block of a `def`.
pub(super) fn is_step_of_body(words: &Words, matched: &WordRange) -> bool {
    let indentation = words.at(matched.start).indentation;
    let next = words.at(matched.end);
    let is_def = |at: usize| {
        let word = words.at(at);
        word.text == "def" && word.indentation < indentation
    };
    let is_in_def = || {
        let mut lines = (0..matched.start).rev().filter(|&at| words.at(at).starts_line);
        lines
            .find(|&at| words.at(at).column == 0 || is_def(at))
            .is_some_and(is_def)
    };
    next.starts_line
        && (next.text == "return" || next.indentation == indentation && is_in_def())
}

/// Whether a match of `f a` is the value of a definition that ends the text, as
/// one may in OCaml.
pub(super) fn is_last_value(words: &Words, matched: &WordRange) -> bool {
    let Some(keyword) = words.at(matched.start).parent else { return false };
    let name = words.at(keyword + 1).text;

    // After `let g = f`, an `i` is half an `in`, and a `g` shows a lost one.
    let is_after_in = |text: &str| text == name || matches!(text, "i" | "n");
    matched.end == words.list.len()
        && words.at(keyword).text == "let"
        && words.at(keyword).starts_line
        && words.before(matched.start).text == "="
        && !words.texts(matched).any(is_after_in)
}

/// Whether a match is the whole pattern of a rule.
pub(super) fn is_whole_pattern(words: &Words, matched: &WordRange) -> bool {
    words.before(matched.start).text == "|" && words.at(matched.end).text == "=>"
}

/// Whether a match is between the `let x:` of a definition and its `=`.
pub(super) fn is_in_annotation(words: &Words, matched: &WordRange) -> bool {
    let Some(keyword) = words.at(matched.start).parent else { return false };
    let equals = words.end_at(keyword + 1, |index| words.at(index).text == "=");
    words.at(keyword).text == "let"
        && words.at(keyword + 2).text == ":"
        && equals.is_some_and(|at| at > matched.start && words.at(at).text == "=")
}

/// Whether a match is no half-typed variant, as in `type Value = Number`.
pub(super) fn is_no_variant(words: &Words, matched: &WordRange) -> bool {
    let may_be_variant = matched.len() == 1
        && words.at(matched.start).is_capitalized()
        && words.parent(matched.start).text == "type"
        && words.before(matched.start).is_any("= +");
    let next = words.at(matched.end);
    !may_be_variant || next.text == "in" && !next.starts_line
}

/// Whether the name in a match of `let f(…) ->` touches its bracket. If not,
/// then `let f (A, B) -> C` has lost a `:`.
pub(super) fn has_glued_parameters(words: &Words, matched: &WordRange) -> bool {
    words.at(matched.start + 2).is_glued
}
