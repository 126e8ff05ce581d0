/**
 * @file Hazel, as flat chains of tokens and tiles. Every text parses.
 *
 * A tile is a form with fixed delimiters, such as `let … = … in` or `( … )`.
 * The grammar matches delimiters and leaves precedence to the reader of the
 * tree. `let x = 1 in x + 2 * 3` is six nodes side by side: the `let` tile,
 * three operands and two operators. So a file is one flat list however long it
 * is.
 *
 * `src/scanner.c` reads every token. Where the text lacks something, it
 * supplies a token of zero width, for which the rules below leave room:
 *
 *     1 +      `gap` for the operand
 *     f x      `missing_operator`
 *     (1       `missing` for the delimiter
 *
 * A token that no open tile is waiting for becomes a `stray` at the top level.
 * So tree-sitter's own error recovery never runs.
 */

/// <reference types="tree-sitter-cli/dsl" />
// @ts-check

/** @typedef {GrammarSymbols<string>} Symbols */

/**
 * The tokens that the rules spell out, in the order of `enum Token` in
 * `src/scanner.c`.
 */
const DELIMITERS = [
  "let", "in", "type", "module", "use", "theorem",
  "fun", "fix", "typfun", "forall", "poly", "rec",
  "if", "then", "else", "case", "end", "test", "hint",
  "(", ")", "[", "]", "{", "}", "{!", "!}", "@<", ">",
  ",", ";", ":", "::", "=", "=>", "->", "|", ".", "...", "+", "-", "!",
];

/**
 * One or more parts, with any of the separators between each two.
 * @type {(part: RuleOrLiteral, ...separators: RuleOrLiteral[]) => Rule}
 */
const separated = (part, ...separators) =>
  seq(part, repeat(seq(choice(...separators), part)));

/**
 * A delimiter after a tile's first, or the token that says it is missing.
 * @type {($: Symbols, delimiter: string) => Rule}
 */
const orMissing = ($, delimiter) => choice(delimiter, $.missing);

/**
 * A pair of brackets, which may be empty.
 * @type {($: Symbols, opener: string, inside: Rule, closer: string) => Rule}
 */
const bracketed = ($, opener, inside, closer) =>
  seq(opener, optional(inside), orMissing($, closer));

/**
 * What may stand between two operands of an expression, apart from `;`. The
 * operators spelled out here are those that other rules need to tell apart.
 * @type {($: Symbols) => RuleOrLiteral[]}
 */
const infixes = ($) =>
  [$.operator, $.missing_operator, "+", "-", "::", "...", ",", "="];

/**
 * A name, capitalised or not.
 * @type {($: Symbols) => Rule}
 */
const name = ($) => choice($.variable, $.constructor);

/**
 * An operand of one token, other than a name. Expressions, patterns and types
 * all take every one, and the reader of the tree reports those that do not fit.
 * @type {($: Symbols) => Rule}
 */
const atom = ($) => choice(
  $.number, $.string, $.constant, $.label, $.hole, $.projector,
  $.invalid, $.gap,
);

/**
 * A pattern whose annotations match `type`, and whose parts may be joined by
 * `separators` as well as the usual ones.
 * @type {($: Symbols, type: Rule, ...separators: string[]) => Rule}
 */
const patternWith = ($, type, ...separators) => separated(
  seq($._pattern_term, repeat(seq(":", alias(type, $.type)))),
  "::", ",", alias($._adjacent, $.missing_operator), ...separators,
);

/**
 * The type after a colon. No delimiter ends it, so it runs as far to the right
 * as its `operators` allow. `self` is the rule being defined.
 * @type {($: Symbols, self: Rule, ...operators: string[]) => Rule}
 */
const typeAfterColon = ($, self, ...operators) => prec.right(choice(
  $._type_term,
  ...operators.map((operator) => seq($._type_term, operator, self)),
));

/**
 * What braces hold: members with separators between them. Any member may be
 * absent, but not everything, since a rule must not match the empty text.
 * @type {($: Symbols, member: RuleOrLiteral) => Rule}
 */
const memberList = ($, member) => {
  const separator =
    choice(";", "in", alias($._missing_semicolon, $.missing_operator));
  return choice(
    member,
    seq(optional(member), repeat1(seq(separator, optional(member)))),
  );
};

module.exports = grammar({
  name: "hazel",

  // `enum Token` in `src/scanner.c` has the same order, and explains each.
  externals: ($) => [
    ...DELIMITERS,
    $._member_let, $._member_type, $._member_module,
    $.filter_action, $.unsupported_keyword,
    $.variable, $.constructor, $.number, $.string, $.constant, $.label,
    $.hole, $.projector, $.invalid,
    $.operator, $.comment,
    $.gap, $.missing_operator, $._adjacent, $._missing_semicolon, $.missing,
    $.stray,
    $._error_recovery,
  ],

  // The blanks are those of `is_blank` in `src/scanner.c`.
  extras: ($) => [
    $.comment,
    /[\s\u0085\u00a0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000\ufeff]/,
  ],

  rules: {
    // Expressions. Each is a chain of links and then a last operand. A link is
    // a prefix, or an operand with the operator after it.

    // Only the top level takes a stray token, so every tile around one ends
    // before it.
    source_file: ($) => seq(repeat($._top_link), $._term),
    _top_link: ($) =>
      choice($._prefix, seq($._term, choice(...infixes($), ";", $.stray))),

    expression: ($) => seq(repeat($._link), $._term),
    _link: ($) => choice($._prefix, seq($._term, choice(...infixes($), ";"))),

    // In a module, a `;` ends the member instead of continuing its expression.
    _member_expression: ($) => seq(
      repeat(choice($._prefix, seq($._term, choice(...infixes($))))),
      $._term,
    ),

    _prefix: ($) => choice(
      $.let_binding, $.type_binding, $.module_binding, $.use_binding, $.filter,
      $.function_head, $.type_function_head, $.if_head, "-", "!",
    ),
    _term: ($) => seq($._operand, repeat($._postfix)),
    _operand: ($) => choice(
      name($), atom($),
      $.parenthesized, $.list, $.module, $.non_empty_hole, $.case, $.test,
      $.unsupported,
    ),
    _postfix: ($) => choice(
      alias($.parenthesized, $.arguments),
      $.type_arguments,
      $.projection,
      seq(":", alias($._ascribed_type, $.type)),
    ),

    // Prefix tiles. Each ends at its last delimiter: the body of a `let` or a
    // function, and the last branch of an `if`, are what follows in the chain.

    let_binding: ($) => seq(
      choice("let", "theorem"), $._let_head, $.expression, orMissing($, "in"),
    ),
    module_binding: ($) =>
      seq("module", $._let_head, $.expression, orMissing($, "in")),
    // Hazel has no `let rec`, but it is taken so that it can be explained.
    _let_head: ($) => seq(
      optional(alias("rec", $.foreign_keyword)),
      alias($._let_pattern, $.pattern),
      orMissing($, "="),
    ),
    type_binding: ($) =>
      seq("type", $.type_binder, orMissing($, "="), $.type, orMissing($, "in")),
    use_binding: ($) => seq("use", $.type, orMissing($, "in")),
    filter: ($) => seq($.filter_action, $.expression, orMissing($, "in")),
    function_head: ($) => seq(
      choice("fun", "fix", "forall"),
      alias($._parameter, $.pattern),
      orMissing($, "->"),
    ),
    type_function_head: ($) => seq("typfun", $.type_binder, orMissing($, "->")),
    if_head: ($) => seq(
      "if", $.expression,
      orMissing($, "then"), $.expression,
      orMissing($, "else"),
    ),

    // Operands and postfixes.

    parenthesized: ($) => bracketed($, "(", $.expression, ")"),
    list: ($) => bracketed($, "[", $.expression, "]"),
    non_empty_hole: ($) => seq("{!", $.expression, orMissing($, "!}")),
    type_arguments: ($) => seq("@<", $.type, orMissing($, ">")),
    projection: ($) =>
      seq(".", choice(alias(name($), $.field), $.label, $.hole, $.gap)),
    case: ($) => seq("case", $.expression, repeat($.rule), orMissing($, "end")),
    rule: ($) => seq($.rule_head, $.expression),
    rule_head: ($) => seq("|", $.pattern, orMissing($, "=>")),
    test: ($) => seq(
      choice("test", seq("hint", $.expression, orMissing($, "test"))),
      $.expression,
      orMissing($, "end"),
    ),
    // Proofs and derivations are matched only so that they can be skipped.
    unsupported: ($) =>
      seq($.unsupported_keyword, $.expression, orMissing($, "end")),

    // Modules. A member's `let` has no `in`, so the scanner gives it a token of
    // its own wherever a member may start.

    module: ($) => bracketed($, "{", $.members, "}"),
    members: ($) => memberList($, choice(
      $.let_member, $.type_member, alias($._member_expression, $.expression),
    )),
    let_member: ($) => seq(
      choice(alias($._member_let, "let"), alias($._member_module, "module")),
      $._let_head,
      alias($._member_expression, $.expression),
    ),
    type_member: ($) => seq(
      alias($._member_type, "type"), $.type_binder, orMissing($, "="), $.type,
    ),

    // Patterns. A pattern must not take the delimiter that ends it: that of a
    // `let` has no `=` for labels, and a parameter's type has no `->`.

    pattern: ($) => patternWith($, $._pattern_type, "="),
    _let_pattern: ($) => patternWith($, $._pattern_type),
    _parameter: ($) => patternWith($, $._parameter_type, "="),
    _pattern_term: ($) => seq(
      optional("-"),
      choice(
        name($), atom($),
        alias($._pattern_group, $.parenthesized),
        alias($._pattern_list, $.list),
      ),
      repeat(alias($._pattern_group, $.arguments)),
    ),
    _pattern_group: ($) => bracketed($, "(", $.pattern, ")"),
    _pattern_list: ($) => bracketed($, "[", $.pattern, "]"),

    // Types. Between delimiters a type takes any operator, so that `Int * Int`
    // is one mistake inside the type.

    type: ($) => separated(
      $._type_term,
      "+", "->", "...", ",", "=", $.operator,
      alias($._adjacent, $.missing_operator),
    ),
    // In `x : Int + 1`, the `+` belongs to the expression.
    _ascribed_type: ($) => typeAfterColon($, $._ascribed_type, "->"),
    _pattern_type: ($) => typeAfterColon($, $._pattern_type, "->", "+", "..."),
    _parameter_type: ($) => typeAfterColon($, $._parameter_type, "+", "..."),
    // The low precedence lets an operand take a `(` or `.` after it before the
    // term ends.
    _type_term: ($) => choice(
      seq(choice("+", $.quantifier), $._type_term),
      prec(-1, $._type_operand),
    ),
    _type_operand: ($) => choice(
      alias(name($), $.type_name), atom($), $.signature, $.unsupported,
      alias($._type_group, $.parenthesized),
      alias($._type_list, $.list),
      seq(
        $._type_operand,
        choice(alias($._type_group, $.arguments), $.projection),
      ),
    ),
    _type_group: ($) => bracketed($, "(", $.type, ")"),
    _type_list: ($) => bracketed($, "[", $.type, "]"),
    quantifier: ($) =>
      seq(choice("poly", "forall", "rec"), $.type_binder, orMissing($, "->")),
    // A type has no parameters, but `type Box(a)` is taken so that it can be
    // explained.
    type_binder: ($) => seq(
      choice(
        alias(name($), $.type_name), atom($),
        alias($._type_group, $.parenthesized),
      ),
      optional(alias($._type_group, $.arguments)),
    ),
    signature: ($) => bracketed($, "{", alias($._declarations, $.members), "}"),
    _declarations: ($) => memberList($, choice($.declaration, $.type_member)),
    declaration: ($) =>
      seq(alias($._member_let, "let"), alias($._let_pattern, $.pattern)),
  },
});
