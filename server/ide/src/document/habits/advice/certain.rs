//! The table of the habits that are never Hazel, whatever the types.
//!
//! They are rewritten without a try, since one of them may hide the errors of
//! the next. The passage is read backwards, so the forms inside a match are
//! Hazel by the time that it is found. [`row`](mod@super::row) has the
//! notation.

use std::sync::LazyLock;

use super::{
    conditions::{
        ends_definition, has_alternatives, has_branch_after_condition,
        has_glued_parameters, has_parameter, is_declaration, is_in_single_condition,
        is_infix, is_lone_comparison, is_only_clause, is_step_of_body, is_unclosed,
        lacks_else, starts_expression, starts_statement, starts_value,
    },
    rewrite::Topic::{
        Case, Conditional, Definition, Function, Operator, Separator, Type, Word,
    },
    row::{Row, group, row},
};

/// The rows. Of those that match at one word, the first is taken.
pub(super) static ROWS: LazyLock<Vec<Row>> = LazyLock::new(|| {
    let sections = [operators(), functions(), definitions(), conditionals()];
    sections.into_iter().flatten().flatten().collect()
});

#[rustfmt::skip]
fn operators() -> Vec<Vec<Row>> {
    vec![
        group(Word, "Equality is tested with `==`.", [
            row("===", "=="),
            row("=", "==").when(is_in_single_condition).when(is_lone_comparison),
        ]),
        group(Word, "Inequality is tested with `!=`.", [
            row("!==¦<>¦/=¦~=¦=/=¦≠", "!=").when(is_infix),
        ]),
        group(Word, "This comparison is spelled with `=` last.", [
            row("=<¦≤", "<=").when(is_infix),
            row("≥", ">=").when(is_infix),
        ]),
        group(Operator, "A list is transformed with `map` and `filter`.", [
            row("[ $e:chain for $p:pattern in $l:chain ]", "map($l, fun $p -> $e)"),
            row(
                "[ $e:chain for $p:pattern in $l:chain if $c:any ]",
                "map(filter($l, fun $p -> $c), fun $p -> $e)",
            ),
            row("[ $e:chain | $p:pattern < - $l:chain ]", "map($l, fun $p -> $e)"),
            row(
                "[ $e:chain | $p:pattern < - $l:chain , $c:chain ]",
                "map(filter($l, fun $p -> $c), fun $p -> $e)",
            ),
        ]),
    ]
}

#[rustfmt::skip]
fn functions() -> Vec<Vec<Row>> {
    vec![
        group(Function, "A function is defined with `let f(x) = result in`.", [
            row(
                "def¦function¦fn¦func¦fun $f:name ( $p:any ) { $b:any ;? } ;¦in?",
                "let $f($p) = $b in",
            ),
            row(
                "def¦function¦fn¦func¦fun $f:name ( $p:any ) ->¦: $t:any \
                 { $b:any ;? } ;¦in?",
                "let $f($p): $t = $b in",
            ),
            row(
                "def¦fun $f:name ( $p:any ) : $t:operand = $b:expression ;¦in?",
                "let $f($p): $t = $b in",
            ),
            row(
                "def $f:name ( $p:any ) -> $t:any : $b:block in?",
                "let $f($p): $t = $b in",
            ),
            row("def $f:name ( $p:any ) :¦= $b:block in?", "let $f($p) = $b in"),
            row(
                "fun¦fn¦function $f:name ( $p:any ) = $b:expression ;¦in?",
                "let $f($p) = $b in",
            )
            .when(is_only_clause),
            row(
                "fun¦fn¦def $f:name $p:arguments = $b:expression ;¦in?",
                "let $f($p{, }) = $b in",
            )
            .when(is_only_clause),
            row(
                "int¦double¦boolean¦String $f:name ( $p:any ) { $b:any ;? }",
                "let $f($p) = $b in",
            )
                .when(starts_statement),
        ]),
        group(Function, "The type of a function's result comes after a `:`.", [
            row("let $f:name ( $p:any ) -> $t:operand =", "let $f($p): $t =")
                .when(has_glued_parameters),
        ]),
        group(Function, "A function has the form `fun x -> result`.", [
            row("$p:atom => { $b:any ;? }", "fun $p -> $b").when(starts_value),
            row("$p:atom =>", "fun $p ->").when(starts_value),
            row("fun¦fn $p:pattern =>¦→", "fun $p ->").when(starts_expression),
            row("fn¦function¦lambda¦\\¦λ $p:pattern ->", "fun $p ->")
                .when(starts_expression),
            row("\\¦λ $p:pattern =>", "fun $p ->").when(starts_expression),
            row("lambda $p:any :", "fun $p ->").when(has_parameter),
            row("function¦fn¦fun ( $p:any ) { $b:any ;? }", "fun ($p) -> $b"),
        ]),
    ]
}

#[rustfmt::skip]
fn definitions() -> Vec<Vec<Row>> {
    vec![
        group(Definition, "A `let` that defines a function is already recursive.", [
            row("let rec $p:atom", "let $p"),
        ]),
        group(Definition, "A variable never changes.", [
            row("let mut $x:name", "let $x"),
        ]),
        group(Definition, "A definition has the form `let x = value in`.", [
            row(
                "let val $p:pattern = $e:expression in $b:expression end",
                "let $p = $e in $b",
            ),
            row("let? const¦var¦val $p:pattern = $e:expression ;¦in?", "let $p = $e in")
                .when(is_declaration),
            row("$x:name = $e:expression ;?", "let $x = $e in")
                .when(starts_statement)
                .when(is_step_of_body),
        ]),
        group(Definition, "A definition ends with `in`.", [
            row(";; in?", " in").when(ends_definition),
        ]),
        group(Separator, "One `;` separates expressions, and the last needs none.", [
            row(";;", "").when(|words, matched| matched.end == words.list.len()),
            row(";;", ";"),
        ]),
        group(Type, "The type of a list is that of its elements in square brackets.", [
            row("List¦Array¦Vec¦ArrayList¦Seq < $t:any >", "[$t]"),
        ]),
        group(Type, "`Option` takes no argument, and holds a value of any type.", [
            row("Option¦Optional¦Maybe < $t:any >", "Option"),
        ]),
        group(Type, "A type takes no parameter.", [
            row("type 'a $t:name =", "type $t ="),
        ]),
        group(Type, "Every `type` is an alias.", [
            row("type alias $t:atom =", "type $t ="),
        ]),
        group(Type, "The variants of a type are joined by `+`.", [
            row("enum $t:atom { $v:commas ,? } ;¦in?", "type $t = $v{ + } in"),
        ]),
    ]
}

#[rustfmt::skip]
fn conditionals() -> Vec<Vec<Row>> {
    vec![
        group(Conditional, "A conditional has the form `if c then a else b`.", [
            row("elif¦elsif¦elseif", "else if").when(is_infix),
            row("else :", "else"),
            row("if $c:any { $a:any ;? } else { $b:any ;? }", "if $c then $a else $b")
                .when(is_unclosed),
            row("if $c:any { $a:any ;? } else if", "if $c then $a else if")
                .when(is_unclosed),
            row("if $c:any { $a:any ;? } else", "if $c then $a else").when(is_unclosed),
            row("if $c:any : $a:expression else", "if $c then $a else").when(is_unclosed),
            row("if $c:chain $a:expression ;? else", "if $c then $a else")
                .when(is_unclosed)
                .when(has_branch_after_condition),
            // What follows an early `return` is the other branch.
            row("if $c:any { return $a:expression ;? }", "if $c then $a else")
                .when(lacks_else),
            row("if $c:any :? return $a:expression ;?", "if $c then $a else")
                .when(lacks_else),
        ]),
        group(Case, "The pattern that matches anything is `_`.", [
            row("| else =>", "| _ =>"),
        ]),
        group(Case, "A rule has one pattern.", [
            row("| $p:pattern | $q:pattern => $e:expression", "| $p => $e | $q => $e")
                .when(has_alternatives),
        ]),
    ]
}
