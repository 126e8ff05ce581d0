//! The table of the habits that only the checker can confirm.
//!
//! A row is tried where it touches an error, and is taken if the errors grow
//! fewer. Of the rows that match at one word, the one that leaves the fewest
//! wins, and then the first. So `len` becomes `length` or `string_length` as
//! its argument demands. [`row`](mod@super::row) has the notation.

use std::sync::LazyLock;

use super::{
    conditions::{
        ends_stage, ends_statement, has_glued_bracket, has_no_equality, is_applied,
        is_argument, is_called, is_comparison, is_in_annotation, is_in_condition,
        is_index, is_infix, is_last_value, is_no_misspelt_keyword, is_no_variant,
        is_not_used_before, is_only_clause, is_prefix, is_tail, is_variable_first,
        is_whole_pattern, starts_no_definition, starts_statement,
    },
    rewrite::Topic::{
        Call, Case, Conditional, Definition, Function, Method, Operator, Return,
        Separator, Type, Word,
    },
    row::{Place, Row, group, row},
};
use crate::document::habits::words::{WordRange, Words};

/// The names that other languages have for `Int`, `Float`, `Bool` and `String`.
const BASE_TYPES: [(&str, &str); 4] = [
    ("int¦integer¦Integer¦long¦number¦Number¦i32¦i64¦u32¦u64¦usize", "Int"),
    ("float¦double¦Double¦real¦f32¦f64", "Float"),
    ("bool¦boolean¦Boolean", "Bool"),
    ("string¦str¦Text¦char¦Char", "String"),
];

/// The rows, in the order in which they break a tie.
pub(super) static ROWS: LazyLock<Vec<Row>> = LazyLock::new(|| {
    let sections = [types(), names(), operators(), functions(), definitions(), calls()];
    sections.into_iter().flatten().flatten().collect()
});

#[rustfmt::skip]
fn types() -> Vec<Vec<Row>> {
    let of_types = |reason, rows: Vec<Row>| {
        let rows = rows.into_iter().map(|row| row.at(Place::Type).when(is_no_variant));
        group(Type, reason, rows)
    };
    vec![
        of_types(
            "The base types are `Int`, `Float`, `Bool` and `String`.",
            BASE_TYPES.iter().map(|(names, hazel)| row(names, hazel)).collect(),
        ),
        of_types("The type of a list is that of its elements in square brackets.", vec![
            row("list¦array < $t:any >", "[$t]"),
            row("List¦list¦Array¦array¦Seq [ $t:any ]", "[$t]"),
            row("List ( List ( $t:any ) )", "[[$t]]"),
            row("List¦list¦Array¦array ( $t:commas )", "[($t{, })]"),
            row("List¦list¦Array¦array ( $t:any )", "[$t]"),
            row("List¦Array $t:operand", "[$t]"),
            row("$t:operand list¦array¦List", "[$t]"),
            row("$t:head [ ]", "[$t]"),
            row("List¦list", "[?]"),
        ]),
        of_types("`Option` takes no argument, and holds a value of any type.", vec![
            row("option < $t:any >", "Option"),
            row("Option¦Optional¦Maybe¦option $t:operand", "Option"),
            row("$t:operand option", "Option"),
            row("Maybe¦option", "Option"),
        ]),
        of_types("The type of a tuple has brackets and commas.", vec![
            row("( $t:stars )", "($t{, })"),
            row("$t:stars", "($t{, })"),
            row("Tuple¦tuple [ $t:any ]", "($t)"),
            row("unit¦Unit¦void", "()"),
        ]),
        group(Type, "The type of a function has `->`.", [
            row("=>", "->").when(is_in_annotation),
        ]),
        of_types("A type takes no parameter.", vec![row("'a $t:name", "$t")]),
        of_types("Where any type may stand, the type is `?`.", vec![
            row("'a¦'b¦'c¦any¦Any¦Object", "?"),
        ]),
        group(Type, "A type comes after the name and a single `:`.", [
            row("let $x:name ::", "let $x:"),
        ]),
        group(Function, "A type comes after the name and a `:`.", [
            row("int¦long $x:name", "$x: Int").when(is_argument),
            row("double¦float $x:name", "$x: Float").when(is_argument),
            row("boolean¦bool $x:name", "$x: Bool").when(is_argument),
            row("String $x:name", "$x: String").when(is_argument),
        ]),
    ]
}

#[rustfmt::skip]
fn names() -> Vec<Vec<Row>> {
    vec![
        group(Word, "The truth values are `true` and `false`.", [
            row("True¦TRUE", "true"),
            row("False¦FALSE", "false"),
        ]),
        group(Call, "An optional value is `Some(x)` or `None`.", [
            row("Just¦SOME", "Some"),
            row("some", "Some").when(is_applied),
            row("Nothing¦NONE¦none¦null¦NULL¦nil", "None"),
        ]),
        group(Word, "The empty list is `[]`.", [row("nil¦null", "[]")]),
        group(Call, "Hazel has another name for this function.", [
            row("len", "length"),
            row("len¦strlen", "string_length"),
            row("str¦show¦toString¦to_string", "string_of_int"),
            row("str¦show¦toString¦to_string", "string_of_float"),
            row("str¦show¦toString¦to_string", "string_of_bool"),
            row("int¦parseInt", "int_of_string"),
            row("int¦truncate", "int_of_float"),
            row("float¦toFloat¦fromIntegral¦real", "float_of_int"),
            row("float¦parseFloat", "float_of_string"),
            row("foldl¦reduce¦fold", "fold_left"),
            row("foldr", "fold_right"),
            row("reversed", "reverse"),
            row("isEmpty¦null", "is_empty"),
            row("elem¦member", "mem"),
            row("println¦print_endline¦print_string¦print_int¦putStrLn¦puts", "print"),
            row("console . log", "print"),
            row("System . out . println¦print", "print"),
        ].map(|row| row.when(is_applied))),
        group(Call, "The built-in functions are in no module.", [
            row("List¦Array¦Math¦math¦Stdlib . $f:name", "$f"),
            row("List . foldl", "fold_left"),
            row("List . foldr", "fold_right"),
            row("String . $f:name", "string_$f"),
            row("String . fromInt", "string_of_int"),
            row("Option¦Maybe . $f:name", "option_$f"),
        ]),
    ]
}

#[rustfmt::skip]
fn operators() -> Vec<Vec<Row>> {
    vec![
        group(Word, "The logical operators are `&&`, `||` and `!`.", [
            row("and¦andalso¦AND¦&¦/\\", "&&").when(is_infix).when(starts_no_definition),
            row("or¦orelse¦OR", "||").when(is_infix),
            row("|", "||").when(is_in_condition),
            row("not $a:sum == $b:sum", "$a != $b"),
            row("not ( $a:sum = $b:sum )", "!($a == $b)"),
            row("not $a:sum $o:comparison $b:sum", "!($a $o $b)"),
            row("not $f:operand $a:arguments", "!$f($a{, })"),
            row("not $a:operand", "!$a"),
            row("not not $a:operand", "!(!$a)"),
        ]),
        group(Operator, "Equality is tested with `==`.", [
            row("$a:sum = $b:sum", "$a == $b").when(is_comparison),
            row("$a:sum is not $b:sum", "$a != $b"),
            row("$a:sum is $b:sum", "$a == $b"),
        ]),
        group(Operator, "A comparison has two sides.", [
            row(
                "$a:sum $o:comparison $b:sum $p:comparison $c:sum",
                "$a $o $b && $b $p $c",
            )
                .when(has_no_equality),
        ]),
        group(Operator, "`mem` tells whether a list has an element.", [
            row("if $x:sum in $l:sum then", "if mem($l, $x) then"),
            row("if $x:sum not in $l:sum then", "if !mem($l, $x) then"),
            row("test $x:sum in $l:sum end", "test mem($l, $x) end"),
            row("test $x:sum not in $l:sum end", "test !mem($l, $x) end"),
        ]),
        group(Operator, "There is no operator for a remainder.", [
            row("$a:product %¦mod¦`mod` $b:power", "int_mod($a, $b)"),
            row("$a:product % $b:power", "float_mod($a, $b)"),
        ]),
        group(Word, "`/` divides integers.", [row("div¦`div`", "/")]),
        group(Word, "A negative number starts with `-`.", [
            row("~", "-").when(is_prefix),
        ]),
        group(Operator, "Strings are joined by `++`, and a power is `**`.", [
            row("$a:operand ^ $b:operand", "$a ++ $b"),
            row("$a:operand ^ $b:operand", "$a ** $b"),
            row("$a:operand ^ $b:operand", "$a **. $b"),
        ]),
        group(Operator, "An element is put before a list with `::`.", [
            row("$a:operand : $b:operand", "$a :: $b").when(is_no_annotation),
            row("[ $a:operand , ...¦..¦* $b:operand ]", "$a :: $b"),
            row("[ $a:operand ::¦| $b:operand ]", "$a :: $b").when(is_whole_pattern),
        ]),
        group(Operator, "Lists are joined by `@`.", [
            row("[ ... $a:operand , ... $b:operand ]", "$a @ $b"),
            row("[ ... $a:operand , $b:expression ]", "$a @ [$b]"),
        ]),
        group(Operator, "A field is replaced with `...`.", [
            row("{ $t:name with¦| $f:name = $e:expression }", "$t ... ($f=$e)"),
            row("{ ... $t:name , $f:name : $e:expression }", "$t ... ($f=$e)"),
        ]),
        group(Operator, "Strings are ordered by `string_compare`.", [
            row("$a:sum < $b:sum", "string_compare($a, $b) == Lt"),
            row("$a:sum > $b:sum", "string_compare($a, $b) == Gt"),
            row("$a:sum <= $b:sum", "string_compare($a, $b) != Gt"),
            row("$a:sum >= $b:sum", "string_compare($a, $b) != Lt"),
        ]),
        group(Call, "An operator is no value, but a built-in does the same.", [
            row("( + )", "int_plus").when(is_argument),
            row("( * )", "int_times").when(is_argument),
        ]),
        group(Operator, "There is no operator for an index.", [
            row("$l:head [ $i:sum ]", "nth($l, $i)").when(is_index),
            row("$l:head [ $i:sum ]", "string_sub($l, $i, 1)").when(is_index),
            row("$l:head [ - 1 ]", "head(reverse($l))").when(has_glued_bracket),
            row("$l:head [ :: - 1 ]", "reverse($l)").when(has_glued_bracket),
            row("$l:head [ $i:sum : ]", "drop($l, $i)").when(is_index),
            row("$l:head [ : $i:sum ]", "take($l, $i)").when(is_index),
            row("$l:head [ $i:sum : $j:sum ]", "slice($i, $j, $l)").when(is_index),
            row("$l:operand !! $i:operand", "nth($l, $i)"),
            row("$l:head . ( $i:sum )", "nth($l, $i)"),
            row("$l:head . [ $i:sum ]", "nth($l, $i)"),
        ]),
        group(Operator, "A pair is taken apart with `fst` and `snd`.", [
            row("$p:head [ 0 ]", "fst($p)").when(has_glued_bracket),
            row("$p:head [ 1 ]", "snd($p)").when(has_glued_bracket),
            row("$p:head . 0¦_1¦fst", "fst($p)"),
            row("$p:head . 1¦_2¦snd", "snd($p)"),
        ]),
        group(Operator, "There is no operator for a range.", [
            row("[ $a:sum .. $b:sum ]", "range($a, $b)"),
        ]),
        group(Word, "A list needs only its brackets.", [row("vec ! [", "[")]),
        group(Separator, "Elements are separated by `,`. A `;` drops a value.", [
            row("[ $e:semicolons ;? ]", "[$e{, }]"),
        ]),
        group(Conditional, "A conditional has the form `if c then a else b`.", [
            row("$c:chain ? $a:chain :", "if $c then $a else"),
            row("$a:chain if $c:chain else", "if $c then $a else"),
        ]),
    ]
}

#[rustfmt::skip]
fn functions() -> Vec<Vec<Row>> {
    vec![
        group(Function, "A function has the form `fun x -> result`.", [
            row("$p:atom =>¦-> { return $b:any ;? }", "fun $p -> $b").when(is_argument),
            row("$p:atom =>¦-> { $b:expression }", "fun $p -> $b").when(is_argument),
            row("$p:atom =>¦->", "fun $p ->").when(is_argument),
            row("| $p:pattern |", "fun ($p) ->").when(is_argument),
        ]),
        group(Function, "Parameters make one tuple, or each has its own `fun`.", [
            row("fun $a:atom $p:arguments ->", "fun ($a, $p{, }) ->"),
            row("fun $a:atom $p:arguments ->", "fun $a -> fun $p{ -> fun } ->"),
            row("fun $p:calls ->", "fun ($p{, }) ->"),
        ]),
        group(Return, "The body of a function is its result, with no `return`.", [
            row("return $e:expression ;?", "$e").when(is_tail),
        ]),
        group(Call, "Parameters go in brackets, with commas between them.", [
            row("let $f:name $p:arguments", "let $f($p{, })"),
            row("let $f:name $a:atom $p:arguments =", "let $f($a) = fun $p{ -> fun } ->"),
        ]),
    ]
}

#[rustfmt::skip]
fn definitions() -> Vec<Vec<Row>> {
    vec![
        group(Definition, "A definition ends with `in`.", [
            row(";", " in")
                .when(ends_statement)
                .at(Place::Broken)
                .titled("Insert `in` in place of `;`"),
        ]),
        group(Definition, "A definition has the form `let x = value in`.", [
            row("$x:name =¦:= $e:expression ;¦in?", "let $x = $e in")
                .when(starts_statement),
            row("$f:name ( $p:any ) = $e:expression ;¦in?", "let $f($p) = $e in")
                .when(starts_statement)
                .when(is_no_misspelt_keyword)
                .when(is_only_clause),
            row("$f:name $p:arguments = $e:expression ;¦in?", "let $f($p{, }) = $e in")
                .when(starts_statement)
                .when(is_no_misspelt_keyword)
                .when(is_only_clause),
            row("int¦long $x:name = $e:expression ;¦in?", "let $x: Int = $e in"),
            row("double¦float $x:name = $e:expression ;¦in?", "let $x: Float = $e in"),
            row("boolean¦bool $x:name = $e:expression ;¦in?", "let $x: Bool = $e in"),
            row("String $x:name = $e:expression ;¦in?", "let $x: String = $e in"),
        ]),
        group(Definition, "A type goes in the definition, which starts with `let`.", [
            row(
                "$f:name ::¦: $t:expression $g:name $p:arguments = $e:expression in?",
                "let $f: $t = fun $p{ -> fun } -> $e in",
            )
            .when(starts_statement)
            .when(is_only_clause),
        ]),
        group(Definition, "A definition has a single `=`.", [
            row("let $p:pattern ==", "let $p ="),
        ]),
        group(Definition, "A test has the form `test condition end`.", [
            row("assert $e:expression ;?", "test $e end;").when(starts_statement),
        ]),
        group(Case, "Every rule starts with `|`, even the first.", [
            row("case $e:operand $p:pattern =>", "case $e | $p =>"),
        ]),
        group(Word, "Expressions are grouped with round brackets.", [
            row("begin $e:any end", "($e)"),
        ]),
        group(Definition, "Each definition has its own `let`.", [
            row("and $x:name =", "in let $x =").when(is_not_used_before),
        ]),
    ]
}

#[rustfmt::skip]
fn calls() -> Vec<Vec<Row>> {
    vec![
        group(Call, "This function takes its arguments one at a time.", [
            row("$f:head $a:arguments", "$f($a{)(})").at(Place::Curried),
            row("$f:head ( $a:commas )", "$f($a{)(})").at(Place::Curried),
        ]),
        group(Call, "Arguments go in brackets, with commas between them.", [
            row("$f:operand $a:arguments", "$f($a{, })")
                .when(is_called)
                .at(Place::Function),
            row("$f:operand $a:arguments", "$f($a{, }) in")
                .when(is_called)
                .when(is_last_value)
                .at(Place::BrokenFunction),
            row("$f:operand $¦<| $a:expression", "$f($a)"),
            row("$f:operand @ @ $a:expression", "$f($a)"),
        ]),
        group(Call, "`_` marks the argument that `|>` supplies.", [
            row("|> $f:head ( $a:any )", "|> $f(_, $a)").when(ends_stage),
            row("|> $f:head ( $a:any )", "|> $f($a, _)").when(ends_stage),
            row("|> List . $f:name ( $a:expression )", "|> $f(_, $a)"),
        ]),
        group(Call, "All the arguments go in one pair of brackets.", [
            row("$f:head $a:calls", "$f($a{, })"),
        ]),
        group(Method, "There are no methods, so the value is the function's argument.", [
            row("$x:head . length¦len¦size ( )", "length($x)"),
            row("$x:head . length¦len¦size ( )", "string_length($x)"),
            row("$x:head . length¦size", "length($x)"),
            row("$x:head . length¦size", "string_length($x)"),
            row("$x:head . toString¦to_string ( )", "string_of_int($x)"),
            row("$x:head . upper¦toUpperCase¦to_uppercase ( )", "string_uppercase($x)"),
            row("$x:head . lower¦toLowerCase¦to_lowercase ( )", "string_lowercase($x)"),
            row("$x:head . strip¦trim ( )", "string_trim($x)"),
            row("$x:head . $f:name ( )", "$f($x)"),
            row("$x:head . split ( $a:expression )", "string_split($a, $x)"),
            row("$x:head . join ( $a:expression )", "string_join($x, $a)"),
            row("$x:head . join ( $a:expression )", "string_join($a, $x)"),
            row("$x:head . includes¦contains ( $a:expression )", "mem($x, $a)"),
            row("$x:head . append¦push ( $a:expression )", "append($x, [$a])"),
            row("$x:head . concat ( $a:expression )", "append($x, $a)"),
            row("$x:head . reduce ( $a:commas )", "fold_left($x, $a{, })"),
            row("$x:head . $f:name ( $a:expression )", "$f($x, $a)"),
            row("$x:head . $f:name ( $a:commas )", "$f($x, $a{, })"),
        ].map(|row| row.when(is_variable_first))),
    ]
}

/// Whether a match of `a : b` has no type after its colon, in any language.
fn is_no_annotation(words: &Words, matched: &WordRange) -> bool {
    let Some(colon) = words.operand_end(matched.start) else { return false };
    let is_type_name = |text: &str| {
        text == "list"
            || BASE_TYPES
                .iter()
                .any(|(names, _)| names.split('¦').any(|name| name == text))
    };
    let binds_it = |at: usize| {
        words.at(at).text == words.at(colon + 1).text
            && words.before(at).is_any("type typfun poly forall rec")
    };
    let bracket = words.at(matched.start).parent.unwrap_or(0);
    !words.before(matched.start).is_any("let fun")
        && words.before(bracket).text != "fun"
        && !(0..colon).any(binds_it)
        && !words.at(colon + 1).is_capitalized()
        && !words.texts(&(colon..matched.end)).any(is_type_name)
}
