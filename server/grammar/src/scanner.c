// Reads every token of Hazel, and makes the grammar total.
//
// The parser calls the scanner with `valid`, which says for each token whether
// it could come next. The scanner reads the next token of the text. If the
// parser cannot take it, the scanner supplies what is lacking instead, as a
// token of zero width, and reads the same text again on the next call. At the
// `)` of `([1 +)` it is called three times:
//
//     GAP            for the operand that `+` lacks
//     MISSING        for the `]`
//     CLOSE_PAREN    which the parser can now take
//
// The scanner has no state, so tree-sitter can resume it anywhere. The way in
// is `tree_sitter_hazel_external_scanner_scan`, near the end of this file.

#include <string.h>
#include <wctype.h>

#include "tree_sitter/parser.h"

// In the order of `externals` in grammar.js.
typedef enum Token {
  // Keywords.
  LET, IN, TYPE, MODULE, USE, THEOREM,
  FUN, FIX, TYPFUN, FORALL, POLY, REC,
  IF, THEN, ELSE, CASE, END, TEST, HINT,

  // Brackets. Those of a hole are `{!` and `!}`, and of types `@<` and `>`.
  OPEN_PAREN, CLOSE_PAREN, OPEN_BRACKET, CLOSE_BRACKET, OPEN_BRACE, CLOSE_BRACE,
  OPEN_HOLE, CLOSE_HOLE, OPEN_TYPES, CLOSE_TYPES,

  // The symbols that the grammar tells apart.
  COMMA, SEMICOLON, COLON, CONS, EQUALS, FAT_ARROW, ARROW, BAR, DOT, ELLIPSIS,
  PLUS, MINUS, BANG,

  // `let`, `type` and `module` where they start a member, and so need no `in`.
  MEMBER_LET, MEMBER_TYPE, MEMBER_MODULE,
  FILTER_ACTION,        // `hide`, `eval`, `pause` or `debug`
  UNSUPPORTED_KEYWORD,  // `proof_of` and the like

  // Operands of one token. `is_atom` relies on their being together.
  VARIABLE, CONSTRUCTOR, NUMBER, STRING, CONSTANT, LABEL, HOLE, PROJECTOR,
  INVALID,

  OPERATOR,  // Any other infix operator, even one that Hazel does not have.
  COMMENT,

  // Tokens of zero width, each for something that the text lacks.
  GAP,                // An operand: `1 +`
  MISSING_OPERATOR,   // An operator between expressions: `f x`
  ADJACENT,           // An operator between patterns or types: `Some x`
  MISSING_SEMICOLON,  // A `;` between members: `{ let a = 1 let b = 2 }`
  MISSING,            // A delimiter: `(1`

  // A real token that nothing can take: the `)` of `1)`.
  STRAY,

  // No rule has this token, so it is valid only while tree-sitter recovers by
  // itself. It also stands for the end of the text.
  NO_TOKEN,
} Token;

enum {
  FIRST_NON_ASCII = 0x80,
  INVERTED_QUESTION = 0xBF,      // ¿
  OPEN_CURLY_QUOTE = 0x201C,     // “
  CLOSE_CURLY_QUOTE = 0x201D,    // ”
  HORIZONTAL_ELLIPSIS = 0x2026,  // …

  // How much of a word is kept to compare with the keywords. It must be more
  // than the longest has, or a longer name could be taken for that keyword.
  WORD_PREFIX_LENGTH = 15,

  // How far a `*)` is looked for. Without a bound, each `(*` that starts no
  // comment would be read to the end of the file.
  LONGEST_FOREIGN_COMMENT = 2000,
};

static const struct {
  const char *text;
  Token token;
} KEYWORDS[] = {
  {"let", LET}, {"in", IN}, {"type", TYPE}, {"module", MODULE}, {"use", USE},
  {"theorem", THEOREM}, {"fun", FUN}, {"fix", FIX}, {"typfun", TYPFUN},
  {"forall", FORALL}, {"poly", POLY}, {"rec", REC},
  {"if", IF}, {"then", THEN}, {"else", ELSE}, {"case", CASE}, {"end", END},
  {"test", TEST}, {"hint", HINT},
  {"true", CONSTANT}, {"false", CONSTANT}, {"undefined", CONSTANT},
  {"hide", FILTER_ACTION}, {"eval", FILTER_ACTION},
  {"pause", FILTER_ACTION}, {"debug", FILTER_ACTION},
  {"proof_of", UNSUPPORTED_KEYWORD}, {"proof_object", UNSUPPORTED_KEYWORD},
  {"of_jdmt", UNSUPPORTED_KEYWORD}, {"of_ctx", UNSUPPORTED_KEYWORD},
  {"of_prop", UNSUPPORTED_KEYWORD}, {"of_alfa_exp", UNSUPPORTED_KEYWORD},
  {"of_alfa_typ", UNSUPPORTED_KEYWORD}, {"of_alfa_pat", UNSUPPORTED_KEYWORD},
  {"of_alfa_tpat", UNSUPPORTED_KEYWORD},
};

// ---- Characters ----

static bool is_line_break(int32_t c) { return c == '\n' || c == '\r'; }

static bool is_digit(int32_t c) { return c >= '0' && c <= '9'; }

static bool is_capital(int32_t c) {
  if (c < FIRST_NON_ASCII) return c >= 'A' && c <= 'Z';
  return iswupper(c);
}

// Whether `c` is Unicode white space, line breaks included, or a byte-order
// mark.
static bool is_blank(int32_t c) {
  if (c < FIRST_NON_ASCII) return c == ' ' || (c >= '\t' && c <= '\r');
  return c == 0x85 || c == 0xA0 || c == 0x1680 ||
         (c >= 0x2000 && c <= 0x200A) || c == 0x2028 || c == 0x2029 ||
         c == 0x202F || c == 0x205F || c == 0x3000 || c == 0xFEFF;
}

// Whether `c` is one of ∈ ≠ ≮ ≯ ⊆.
static bool is_math_operator(int32_t c) {
  return c == 0x2208 || c == 0x2260 || c == 0x226E || c == 0x226F ||
         c == 0x2286;
}

// Whether `c` can be in a word. Holes and projectors are words too, and beyond
// ASCII any character will do that has no other meaning.
static bool is_word_part(int32_t c) {
  if (c < FIRST_NON_ASCII) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || is_digit(c) ||
           c == '_' || c == '\'' || c == '?' || c == '^';
  }
  return !is_blank(c) && !is_math_operator(c) && c != INVERTED_QUESTION &&
         c != OPEN_CURLY_QUOTE && c != CLOSE_CURLY_QUOTE;
}

// ---- Reading the tokens that the text has ----

// Takes the next character.
static void advance(TSLexer *lexer) { lexer->advance(lexer, false); }

// Takes the next character if it is `c`, and says whether it did.
static bool eat(TSLexer *lexer, int32_t c) {
  if (lexer->lookahead != c) return false;
  advance(lexer);
  return true;
}

static void eat_digits(TSLexer *lexer) {
  while (is_digit(lexer->lookahead) || lexer->lookahead == '_') advance(lexer);
}

static void eat_word_parts(TSLexer *lexer) {
  while (is_word_part(lexer->lookahead)) advance(lexer);
}

static bool is_at_line_end(TSLexer *lexer) {
  return lexer->eof(lexer) || is_line_break(lexer->lookahead);
}

// Takes the rest of a string, label or comment. One that lacks its closer ends
// with the line, so that it cannot swallow the file.
static void eat_through(TSLexer *lexer, int32_t closer) {
  while (!is_at_line_end(lexer) && !eat(lexer, closer)) advance(lexer);
}

// Takes the rest of a string that opened with a curly quote. A straight quote
// closes it too.
static void eat_curly_string(TSLexer *lexer) {
  while (!is_at_line_end(lexer)) {
    if (eat(lexer, CLOSE_CURLY_QUOTE) || eat(lexer, '"')) return;
    advance(lexer);
  }
}

// Reads a keyword, a name, a hole or a projector.
static Token read_word(TSLexer *lexer) {
  int32_t first = lexer->lookahead;
  char prefix[WORD_PREFIX_LENGTH + 1] = {0};
  for (size_t length = 0; is_word_part(lexer->lookahead); length++) {
    // No keyword has a `#`, so it can stand for any character beyond ASCII.
    int32_t c = lexer->lookahead < FIRST_NON_ASCII ? lexer->lookahead : '#';
    if (length < WORD_PREFIX_LENGTH) prefix[length] = (char)c;
    advance(lexer);
  }

  if (first == '?' || first == HORIZONTAL_ELLIPSIS) return HOLE;
  if (first == '^') {
    if (prefix[1] == '^') return PROJECTOR;
    if (prefix[1] == '\0') return OPERATOR;
    return INVALID;  // A livelit, such as `^slider`.
  }

  for (size_t i = 0; i < sizeof KEYWORDS / sizeof *KEYWORDS; i++) {
    // Comparing the first letters saves most calls of `strcmp`.
    const char *keyword = KEYWORDS[i].text;
    if (keyword[0] == first && strcmp(keyword, prefix) == 0) {
      return KEYWORDS[i].token;
    }
  }
  return is_capital(first) ? CONSTRUCTOR : VARIABLE;
}

static Token read_number(TSLexer *lexer) {
  eat_digits(lexer);
  if (eat(lexer, '.')) eat_digits(lexer);

  bool has_exponent = eat(lexer, 'e') || eat(lexer, 'E');
  if (has_exponent && !eat(lexer, '-')) eat(lexer, '+');

  // This takes the exponent's digits, and any letters too, so that `1st` is one
  // malformed number.
  eat_word_parts(lexer);
  return NUMBER;
}

// Ends an operator, which is `plain` unless a dot makes a float operator of it.
static Token maybe_dotted(TSLexer *lexer, Token plain) {
  return eat(lexer, '.') ? OPERATOR : plain;
}

// Reads the rest of the longest symbol that starts with `first`. The operators
// of other languages are read too, so that they can be explained.
static Token read_operator(TSLexer *lexer, int32_t first, const bool *valid) {
  switch (first) {
    case ':':
      return eat(lexer, ':') ? CONS : COLON;
    case '@':
      return eat(lexer, '<') ? OPEN_TYPES : OPERATOR;
    case '.':
      if (!eat(lexer, '.')) return DOT;
      return eat(lexer, '.') ? ELLIPSIS : OPERATOR;
    case '|':
      if (eat(lexer, '|') || eat(lexer, '>')) return OPERATOR;
      return BAR;
    case '+':
      if (eat(lexer, '+')) return OPERATOR;
      return maybe_dotted(lexer, PLUS);
    case '-':
      if (eat(lexer, '>')) return ARROW;
      return maybe_dotted(lexer, MINUS);
    case '*':
      eat(lexer, '*');
      return maybe_dotted(lexer, OPERATOR);
    case '/':
      if (eat(lexer, '\\')) return OPERATOR;
      return maybe_dotted(lexer, OPERATOR);
    case '=':
      if (eat(lexer, '>')) return FAT_ARROW;
      if (eat(lexer, '=')) return maybe_dotted(lexer, OPERATOR);
      return EQUALS;
    case '!':
      if (eat(lexer, '}')) return CLOSE_HOLE;
      if (eat(lexer, '=')) return maybe_dotted(lexer, OPERATOR);
      return BANG;
    case '>':
      // Where an `@<` is waiting, `>` closes it whatever follows.
      if (valid[CLOSE_TYPES]) return CLOSE_TYPES;
      eat(lexer, '=');
      return maybe_dotted(lexer, OPERATOR);
    case '<':
      if (!eat(lexer, '>')) eat(lexer, '=');
      return maybe_dotted(lexer, OPERATOR);
    case '&':
      eat(lexer, '&');
      return OPERATOR;
    case '\\':
      eat(lexer, '/');
      return OPERATOR;
    case '%':
    case '~':
      return OPERATOR;
    default:
      return is_math_operator(first) ? OPERATOR : INVALID;
  }
}

// Reads a token that starts with neither a digit nor a part of a word.
static Token read_symbol(TSLexer *lexer, const bool *valid) {
  int32_t first = lexer->lookahead;
  advance(lexer);
  switch (first) {
    case '(': return OPEN_PAREN;
    case ')': return CLOSE_PAREN;
    case '[': return OPEN_BRACKET;
    case ']': return CLOSE_BRACKET;
    case '{': return eat(lexer, '!') ? OPEN_HOLE : OPEN_BRACE;
    case '}': return CLOSE_BRACE;
    case ',': return COMMA;
    case ';': return SEMICOLON;
    case INVERTED_QUESTION: return HOLE;
    case '#':
      eat_through(lexer, '#');
      return COMMENT;
    case '/':
      if (!eat(lexer, '/')) return read_operator(lexer, first, valid);
      while (!is_at_line_end(lexer)) advance(lexer);
      return COMMENT;
    case '"':
      eat_through(lexer, '"');
      return STRING;
    case OPEN_CURLY_QUOTE:
    case CLOSE_CURLY_QUOTE:
      eat_curly_string(lexer);
      return STRING;
    case '`':
      eat_through(lexer, '`');
      return LABEL;
    case '$':
      // `$==` compares strings, and `$e` is a variable in a filter's template.
      if (eat(lexer, '=')) {
        eat(lexer, '=');
        return OPERATOR;
      }
      eat_word_parts(lexer);
      return VARIABLE;
    default:
      return read_operator(lexer, first, valid);
  }
}

static Token read_token(TSLexer *lexer, const bool *valid) {
  if (lexer->eof(lexer)) return NO_TOKEN;
  if (is_digit(lexer->lookahead)) return read_number(lexer);
  if (is_word_part(lexer->lookahead)) return read_word(lexer);
  return read_symbol(lexer, valid);
}

// ---- Fitting tokens to what the parser can take ----

static bool is_atom(Token token) {
  return token >= VARIABLE && token <= INVALID;
}

// Whether `token` usually starts an item or a member.
static bool starts_item(Token token) {
  return token == LET || token == TYPE || token == MODULE || token == TEST;
}

// Whether `token` can start an expression, and cannot be an infix operator.
static bool starts_operand(Token token) {
  switch (token) {
    case USE: case THEOREM: case FUN: case FIX: case TYPFUN: case FORALL:
    case IF: case CASE: case HINT: case BANG:
    case OPEN_PAREN: case OPEN_BRACKET: case OPEN_BRACE: case OPEN_HOLE:
    case FILTER_ACTION: case UNSUPPORTED_KEYWORD:
      return true;
    default:
      return is_atom(token) || starts_item(token);
  }
}

// Whether the `eval` or the like just read starts a filter, as in `eval f(1)`.
// Unless a blank and an operand follow, it is an ordinary name. So it is before
// `(` or `[`, which look like a call.
static bool filter_follows(TSLexer *lexer, const bool *valid) {
  if (!is_blank(lexer->lookahead)) return false;
  while (is_blank(lexer->lookahead)) advance(lexer);
  Token next = read_token(lexer, valid);
  return starts_operand(next) && next != OPEN_PAREN && next != OPEN_BRACKET;
}

// Whether the `(` just read starts `(* … *)`, a comment in the style of ML. If
// so, takes the rest of it.
static bool foreign_comment_follows(TSLexer *lexer) {
  if (!eat(lexer, '*')) return false;
  for (int length = 0; length < LONGEST_FOREIGN_COMMENT; length++) {
    if (lexer->eof(lexer)) return false;
    if (!eat(lexer, '*')) {
      advance(lexer);
    } else if (eat(lexer, ')')) {
      return true;
    }
  }
  return false;
}

// What `token` means here, for the few that depend on where they stand.
static Token in_context(Token token, const bool *valid) {
  // In a type, `-` is a half-typed `->`. As an operator it stays in the type,
  // where as a minus it would end the type and negate the rest of the file.
  if (token == MINUS && !valid[MINUS] && valid[OPERATOR]) return OPERATOR;

  if (token == LET && valid[MEMBER_LET]) return MEMBER_LET;
  if (token == TYPE && valid[MEMBER_TYPE]) return MEMBER_TYPE;
  if (token == MODULE && valid[MEMBER_MODULE]) return MEMBER_MODULE;
  if (token == FILTER_ACTION && !valid[FILTER_ACTION]) return VARIABLE;
  return token;
}

// The token to give when the parser cannot take `next`. The likeliest
// explanation comes first.
static Token supply(Token next, bool is_on_new_line, const bool *valid) {
  if (valid[GAP]) return GAP;

  // A new item suggests that the one before has lost its `;` or `in`. But where
  // a member could start already, a `;` would change nothing, and be supplied
  // for ever.
  if (starts_item(next)) {
    if (valid[MISSING_SEMICOLON] && !valid[MEMBER_LET]) {
      return MISSING_SEMICOLON;
    }
    if (valid[IN]) return MISSING;
  }

  if (starts_operand(next) && valid[MISSING_OPERATOR]) return MISSING_OPERATOR;

  // A pattern or type takes in a neighbour only on its own line. On the next,
  // it is likelier that the delimiter after it is missing.
  bool is_neighbour = is_atom(next) || next == OPEN_BRACKET;
  if (is_neighbour && !is_on_new_line && valid[ADJACENT]) return ADJACENT;

  // Give up on the innermost tile's next delimiter. If no tile around it wants
  // `next` either, it reaches the top level, and is stray.
  if (valid[MISSING]) return MISSING;
  return next == NO_TOKEN ? NO_TOKEN : STRAY;
}

// Skips the blanks before a token, and says whether they held a line break.
static bool skip_blanks(TSLexer *lexer) {
  bool has_line_break = false;
  while (is_blank(lexer->lookahead)) {
    if (is_line_break(lexer->lookahead)) has_line_break = true;
    lexer->advance(lexer, true);
  }
  return has_line_break;
}

// ---- What tree-sitter calls ----

// Finds the next token. It ends where `mark_end` was last called, however far
// the scanner has read since.
bool tree_sitter_hazel_external_scanner_scan(void *payload, TSLexer *lexer,
                                             const bool *valid) {
  (void)payload;
  if (valid[NO_TOKEN]) return false;

  // A token of zero width stands here, straight after the token before it.
  lexer->mark_end(lexer);
  bool is_on_new_line = skip_blanks(lexer);

  Token token = in_context(read_token(lexer, valid), valid);
  if (valid[token]) lexer->mark_end(lexer);

  if (token == OPEN_PAREN && foreign_comment_follows(lexer)) {
    // tree-sitter reuses a comment in any state, so this must be one in every
    // state, whether or not a `(` is valid.
    token = COMMENT;
    lexer->mark_end(lexer);
  } else if (!valid[token]) {
    token = supply(token, is_on_new_line, valid);
    if (token == STRAY) lexer->mark_end(lexer);
  } else if (token == FILTER_ACTION && !filter_follows(lexer, valid)) {
    token = VARIABLE;
  }

  lexer->result_symbol = token;
  return valid[token];
}

// The other four functions manage a scanner's state, and this one has none.

void *tree_sitter_hazel_external_scanner_create(void) { return NULL; }

void tree_sitter_hazel_external_scanner_destroy(void *payload) {
  (void)payload;
}

unsigned tree_sitter_hazel_external_scanner_serialize(void *payload,
                                                      char *buffer) {
  (void)payload;
  (void)buffer;
  return 0;
}

void tree_sitter_hazel_external_scanner_deserialize(void *payload,
                                                    const char *buffer,
                                                    unsigned length) {
  (void)payload;
  (void)buffer;
  (void)length;
}
