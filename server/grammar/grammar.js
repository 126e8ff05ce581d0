/**
 * @file Hazel, as flat chains of tiles. Every text parses.
 *
 * A tile is a form with fixed delimiters, such as `let … = … in` or `( … )`. The grammar matches
 * delimiters and leaves precedence to the reader of the tree, so a file is one flat list of items
 * however long it is. The scanner reads every token, and supplies zero-width ones where the text
 * lacks an operand, an operator or a closer.
 */

/// <reference types="tree-sitter-cli/dsl" />
// @ts-check

/** In the order of `enum Token` in `src/scanner.c`. */
const DELIMITERS = [
  "let", "in", "type", "module", "use", "theorem", "fun", "fix", "typfun", "forall", "poly", "rec",
  "if", "then", "else", "case", "end", "test", "hint",
  "(", ")", "[", "]", "{", "}", "{!", "!}", "@<", ">",
  ",", ";", ":", "::", "=", "=>", "->", "|", ".", "...", "+", "-", "!",
];

/** @typedef {GrammarSymbols<string>} Symbols */

/** @type {(item: RuleOrLiteral, ...separators: RuleOrLiteral[]) => Rule} */
const chain = (item, ...separators) => seq(item, repeat(seq(choice(...separators), item)));

/** @type {($: Symbols, closer: string) => Rule} */
const close = ($, closer) => choice(closer, $.missing);

/** @type {($: Symbols, open: string, inside: RuleOrLiteral, closer: string) => Rule} */
const enclose = ($, open, inside, closer) => seq(open, optional(inside), close($, closer));

/** @type {($: Symbols) => RuleOrLiteral[]} */
const infixes = ($) => [$.operator, $.missing_operator, "+", "-", "::", "...", ",", "="];

/** @type {($: Symbols) => Rule} */
const name = ($) => choice($.variable, $.constructor);

/** @type {($: Symbols) => Rule} */
const atom = ($) =>
  choice($.number, $.string, $.constant, $.label, $.hole, $.projector, $.invalid, $.gap);

/** @type {($: Symbols, type: Rule, ...separators: string[]) => Rule} */
const pattern = ($, type, ...separators) =>
  chain(
    seq($._pattern_term, repeat(seq(":", alias(type, $.type)))),
    "::", ",", alias($._adjacent, $.missing_operator), ...separators,
  );

/**
 * An annotation runs as far to the right as its operators allow.
 * @type {($: Symbols, self: Rule, ...operators: string[]) => Rule}
 */
const annotation = ($, self, ...operators) =>
  prec.right(choice($._type_term, ...operators.map((op) => seq($._type_term, op, self))));

/** @type {($: Symbols, member: RuleOrLiteral) => Rule} */
const members = ($, member) =>
  choice(member, seq(optional(member), repeat1(seq(
    choice(";", "in", alias($._missing_semicolon, $.missing_operator)),
    optional(member),
  ))));

module.exports = grammar({
  name: "hazel",

  externals: ($) => [
    ...DELIMITERS,
    $._member_let, $._member_type, $._member_module, $.filter_action, $.unsupported_keyword,
    $.variable, $.constructor, $.number, $.string, $.constant, $.label, $.hole, $.projector,
    $.invalid, $.operator, $.comment,
    $.gap, $.missing_operator, $._adjacent, $._missing_semicolon, $.missing, $.stray,
    $._error_recovery,
  ],

  extras: ($) => [$.comment, /[\s\u0085\u00a0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000\ufeff]/],

  rules: {
    source_file: ($) => seq(repeat($._top_link), $._term),
    _top_link: ($) => choice($._prefix, seq($._term, choice(...infixes($), ";", $.stray))),

    expression: ($) => seq(repeat($._link), $._term),
    _link: ($) => choice($._prefix, seq($._term, choice(...infixes($), ";"))),
    _member_expression: ($) =>
      seq(repeat(choice($._prefix, seq($._term, choice(...infixes($))))), $._term),

    _prefix: ($) => choice(
      $.let_binding, $.type_binding, $.module_binding, $.use_binding, $.filter,
      $.function_head, $.type_function_head, $.if_head, "-", "!",
    ),
    _term: ($) => seq($._operand, repeat($._postfix)),
    _operand: ($) => choice(
      name($), atom($),
      $.parenthesized, $.list, $.module, $.non_empty_hole, $.case, $.test, $.unsupported,
    ),
    _postfix: ($) => choice(
      alias($.parenthesized, $.arguments), $.type_arguments, $.projection,
      seq(":", alias($._ascribed_type, $.type)),
    ),

    let_binding: ($) =>
      seq(choice("let", "theorem"), $._let_head, $.expression, close($, "in")),
    module_binding: ($) => seq("module", $._let_head, $.expression, close($, "in")),
    _let_head: ($) => seq(
      optional(alias("rec", $.foreign_keyword)), alias($._let_pattern, $.pattern), close($, "="),
    ),
    type_binding: ($) => seq("type", $.type_binder, close($, "="), $.type, close($, "in")),
    use_binding: ($) => seq("use", $.type, close($, "in")),
    filter: ($) => seq($.filter_action, $.expression, close($, "in")),
    function_head: ($) =>
      seq(choice("fun", "fix", "forall"), alias($._parameter, $.pattern), close($, "->")),
    type_function_head: ($) => seq("typfun", $.type_binder, close($, "->")),
    if_head: ($) => seq("if", $.expression, close($, "then"), $.expression, close($, "else")),

    parenthesized: ($) => enclose($, "(", $.expression, ")"),
    list: ($) => enclose($, "[", $.expression, "]"),
    non_empty_hole: ($) => seq("{!", $.expression, close($, "!}")),
    type_arguments: ($) => seq("@<", $.type, close($, ">")),
    projection: ($) => seq(".", choice(alias(name($), $.field), $.label, $.hole, $.gap)),
    case: ($) => seq("case", $.expression, repeat($.rule), close($, "end")),
    rule: ($) => seq($.rule_head, $.expression),
    rule_head: ($) => seq("|", $.pattern, close($, "=>")),
    test: ($) => seq(
      choice("test", seq("hint", $.expression, close($, "test"))), $.expression, close($, "end"),
    ),
    unsupported: ($) => seq($.unsupported_keyword, $.expression, close($, "end")),

    module: ($) => enclose($, "{", $.members, "}"),
    members: ($) => members($, choice(
      $.let_member, $.type_member, alias($._member_expression, $.expression),
    )),
    let_member: ($) => seq(
      choice(alias($._member_let, "let"), alias($._member_module, "module")),
      $._let_head, alias($._member_expression, $.expression),
    ),
    type_member: ($) => seq(alias($._member_type, "type"), $.type_binder, close($, "="), $.type),

    pattern: ($) => pattern($, $._pattern_type, "="),
    _let_pattern: ($) => pattern($, $._pattern_type),
    _parameter: ($) => pattern($, $._parameter_type, "="),
    _pattern_term: ($) => seq(
      optional("-"),
      choice(name($), atom($), alias($._pattern_group, $.parenthesized), alias($._pattern_list, $.list)),
      repeat(alias($._pattern_group, $.arguments)),
    ),
    _pattern_group: ($) => enclose($, "(", $.pattern, ")"),
    _pattern_list: ($) => enclose($, "[", $.pattern, "]"),

    type: ($) => chain(
      $._type_term, "+", "->", "...", ",", "=", $.operator, alias($._adjacent, $.missing_operator),
    ),
    _ascribed_type: ($) => annotation($, $._ascribed_type, "->"),
    _pattern_type: ($) => annotation($, $._pattern_type, "->", "+", "..."),
    _parameter_type: ($) => annotation($, $._parameter_type, "+", "..."),
    _type_term: ($) => choice(seq(choice("+", $.quantifier), $._type_term), prec(-1, $._type_operand)),
    _type_operand: ($) => choice(
      alias(name($), $.type_name), atom($), $.signature, $.unsupported,
      alias($._type_group, $.parenthesized), alias($._type_list, $.list),
      seq($._type_operand, choice(alias($._type_group, $.arguments), $.projection)),
    ),
    _type_group: ($) => enclose($, "(", $.type, ")"),
    _type_list: ($) => enclose($, "[", $.type, "]"),
    quantifier: ($) => seq(choice("poly", "forall", "rec"), $.type_binder, close($, "->")),
    type_binder: ($) => seq(
      choice(alias(name($), $.type_name), atom($), alias($._type_group, $.parenthesized)),
      optional(alias($._type_group, $.arguments)),
    ),
    signature: ($) => enclose($, "{", alias($._declarations, $.members), "}"),
    _declarations: ($) => members($, choice($.declaration, $.type_member)),
    declaration: ($) => seq(alias($._member_let, "let"), alias($._let_pattern, $.pattern)),
  },
});
