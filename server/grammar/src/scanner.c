// Reads every token of Hazel, and makes the grammar total.
//
// The scanner has no state. It reads the next token; if the parser cannot take it, it supplies
// what is lacking instead, as a token of zero width.

#include <string.h>
#include <wctype.h>

#include "tree_sitter/parser.h"

// In the order of `externals` in grammar.js.
typedef enum Token {
  LET, IN, TYPE, MODULE, USE, THEOREM, FUN, FIX, TYPFUN, FORALL, POLY, REC,
  IF, THEN, ELSE, CASE, END, TEST, HINT,
  OPEN_PAREN, CLOSE_PAREN, OPEN_BRACKET, CLOSE_BRACKET, OPEN_BRACE, CLOSE_BRACE,
  OPEN_HOLE, CLOSE_HOLE, OPEN_TYPES, CLOSE_TYPES,
  COMMA, SEMICOLON, COLON, CONS, EQUALS, FAT_ARROW, ARROW, BAR, DOT, ELLIPSIS, PLUS, MINUS, BANG,
  MEMBER_LET, MEMBER_TYPE, MEMBER_MODULE, FILTER_ACTION, UNSUPPORTED_KEYWORD,
  VARIABLE, CONSTRUCTOR, NUMBER, STRING, CONSTANT, LABEL, HOLE, PROJECTOR,
  INVALID, OPERATOR, COMMENT,
  GAP, MISSING_OPERATOR, ADJACENT, MISSING_SEMICOLON, MISSING, STRAY,
  // Valid only while tree-sitter recovers by itself. Also stands for the end of the text.
  NO_TOKEN,
} Token;

enum {
  INVERTED_QUESTION = 0xBF,
  OPEN_CURLY_QUOTE = 0x201C,
  CLOSE_CURLY_QUOTE = 0x201D,
  HORIZONTAL_ELLIPSIS = 0x2026,
  // A byte that is not UTF-8. The server puts one for a line break at which a `}` is missing.
  IMPLIED_BRACE = -1,
  LONGEST_KEYWORD = 15,
  LONGEST_FOREIGN_COMMENT = 2000,
};

static const struct { const char *text; Token token; } KEYWORDS[] = {
  {"let", LET}, {"in", IN}, {"type", TYPE}, {"module", MODULE}, {"use", USE},
  {"theorem", THEOREM}, {"fun", FUN}, {"fix", FIX}, {"typfun", TYPFUN}, {"forall", FORALL},
  {"poly", POLY}, {"rec", REC}, {"if", IF}, {"then", THEN}, {"else", ELSE}, {"case", CASE},
  {"end", END}, {"test", TEST}, {"hint", HINT},
  {"true", CONSTANT}, {"false", CONSTANT}, {"undefined", CONSTANT},
  {"hide", FILTER_ACTION}, {"eval", FILTER_ACTION},
  {"pause", FILTER_ACTION}, {"debug", FILTER_ACTION},
  {"proof_of", UNSUPPORTED_KEYWORD}, {"proof_object", UNSUPPORTED_KEYWORD},
  {"of_jdmt", UNSUPPORTED_KEYWORD}, {"of_ctx", UNSUPPORTED_KEYWORD},
  {"of_prop", UNSUPPORTED_KEYWORD}, {"of_alfa_exp", UNSUPPORTED_KEYWORD},
  {"of_alfa_typ", UNSUPPORTED_KEYWORD}, {"of_alfa_pat", UNSUPPORTED_KEYWORD},
  {"of_alfa_tpat", UNSUPPORTED_KEYWORD},
};

static bool is_line_break(int32_t c) { return c == '\n' || c == '\r' || c == IMPLIED_BRACE; }

static bool is_digit(int32_t c) { return c >= '0' && c <= '9'; }

static bool is_blank(int32_t c) {
  if (c < 0x80) return c == ' ' || (c >= '\t' && c <= '\r');
  return c == 0x85 || c == 0xA0 || c == 0x1680 || (c >= 0x2000 && c <= 0x200A) || c == 0x2028 ||
         c == 0x2029 || c == 0x202F || c == 0x205F || c == 0x3000 || c == 0xFEFF;
}

static bool is_math_operator(int32_t c) {
  return c == 0x2208 || c == 0x2260 || c == 0x226E || c == 0x226F || c == 0x2286;
}

static bool is_word_part(int32_t c) {
  if (c < 0x80) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || is_digit(c) || c == '_' ||
           c == '\'' || c == '?' || c == '^';
  }
  return !is_blank(c) && !is_math_operator(c) && c != INVERTED_QUESTION &&
         c != OPEN_CURLY_QUOTE && c != CLOSE_CURLY_QUOTE;
}

static void advance(TSLexer *lexer) { lexer->advance(lexer, false); }

static bool eat(TSLexer *lexer, int32_t c) {
  if (lexer->lookahead != c) return false;
  advance(lexer);
  return true;
}

// Strings, labels and comments that lack their closer end with the line.
static Token read_until(TSLexer *lexer, int32_t closer, int32_t other_closer, Token token) {
  while (!lexer->eof(lexer) && !is_line_break(lexer->lookahead)) {
    if (eat(lexer, closer) || eat(lexer, other_closer)) break;
    advance(lexer);
  }
  return token;
}

static Token read_word(TSLexer *lexer) {
  int32_t first = lexer->lookahead;
  char word[LONGEST_KEYWORD + 1] = {0};
  for (size_t length = 0; is_word_part(lexer->lookahead); length++) {
    if (length < LONGEST_KEYWORD) word[length] = lexer->lookahead < 0x80 ? lexer->lookahead : '#';
    advance(lexer);
  }
  if (first == '?' || first == HORIZONTAL_ELLIPSIS) return HOLE;
  if (first == '^') return word[1] == '^' ? PROJECTOR : word[1] ? INVALID : OPERATOR;
  for (size_t i = 0; i < sizeof KEYWORDS / sizeof *KEYWORDS; i++) {
    if (KEYWORDS[i].text[0] == first && !strcmp(KEYWORDS[i].text, word)) return KEYWORDS[i].token;
  }
  return (first < 0x80 ? first >= 'A' && first <= 'Z' : iswupper(first)) ? CONSTRUCTOR : VARIABLE;
}

// Takes letters too, so that `1st` is one malformed number.
static Token read_number(TSLexer *lexer) {
  while (is_digit(lexer->lookahead) || lexer->lookahead == '_') advance(lexer);
  if (eat(lexer, '.')) {
    while (is_digit(lexer->lookahead) || lexer->lookahead == '_') advance(lexer);
  }
  if ((eat(lexer, 'e') || eat(lexer, 'E')) && !eat(lexer, '-')) eat(lexer, '+');
  while (is_word_part(lexer->lookahead)) advance(lexer);
  return NUMBER;
}

// An operator, with the dot that makes it a float operator.
static Token dotted(TSLexer *lexer, Token plain) { return eat(lexer, '.') ? OPERATOR : plain; }

static Token read_symbol(TSLexer *lexer, const bool *valid) {
  int32_t first = lexer->lookahead;
  advance(lexer);
  switch (first) {
    case '(': return OPEN_PAREN;
    case ')': return CLOSE_PAREN;
    case '[': return OPEN_BRACKET;
    case ']': return CLOSE_BRACKET;
    case '{': return eat(lexer, '!') ? OPEN_HOLE : OPEN_BRACE;
    case '}':
    case IMPLIED_BRACE: return CLOSE_BRACE;
    case ',': return COMMA;
    case ';': return SEMICOLON;
    case ':': return eat(lexer, ':') ? CONS : COLON;
    case '#': return read_until(lexer, '#', '#', COMMENT);
    case '"': return read_until(lexer, '"', '"', STRING);
    case '`': return read_until(lexer, '`', '`', LABEL);
    case OPEN_CURLY_QUOTE:
    case CLOSE_CURLY_QUOTE: return read_until(lexer, CLOSE_CURLY_QUOTE, '"', STRING);
    case INVERTED_QUESTION: return HOLE;
    case '@': return eat(lexer, '<') ? OPEN_TYPES : OPERATOR;
    case '.': return !eat(lexer, '.') ? DOT : eat(lexer, '.') ? ELLIPSIS : OPERATOR;
    case '|': return eat(lexer, '|') || eat(lexer, '>') ? OPERATOR : BAR;
    case '+': return eat(lexer, '+') ? OPERATOR : dotted(lexer, PLUS);
    case '-': return eat(lexer, '>') ? ARROW : dotted(lexer, MINUS);
    case '*': eat(lexer, '*'); return dotted(lexer, OPERATOR);
    case '/':
      if (eat(lexer, '/')) return read_until(lexer, '\n', '\n', COMMENT);
      return eat(lexer, '\\') ? OPERATOR : dotted(lexer, OPERATOR);
    case '=':
      if (eat(lexer, '>')) return FAT_ARROW;
      return eat(lexer, '=') ? dotted(lexer, OPERATOR) : EQUALS;
    case '!':
      if (eat(lexer, '}')) return CLOSE_HOLE;
      return eat(lexer, '=') ? dotted(lexer, OPERATOR) : BANG;
    case '>':
      if (valid[CLOSE_TYPES]) return CLOSE_TYPES;
      eat(lexer, '=');
      return dotted(lexer, OPERATOR);
    case '<':
      if (!eat(lexer, '>')) eat(lexer, '=');
      return dotted(lexer, OPERATOR);
    case '&': eat(lexer, '&'); return OPERATOR;
    case '\\': eat(lexer, '/'); return OPERATOR;
    case '%':
    case '~': return OPERATOR;
    case '$':
      if (eat(lexer, '=')) {
        eat(lexer, '=');
        return OPERATOR;
      }
      while (is_word_part(lexer->lookahead)) advance(lexer);
      return VARIABLE;
    default: return is_math_operator(first) ? OPERATOR : INVALID;
  }
}

static Token read_token(TSLexer *lexer, const bool *valid) {
  if (lexer->eof(lexer)) return NO_TOKEN;
  if (is_digit(lexer->lookahead)) return read_number(lexer);
  return is_word_part(lexer->lookahead) ? read_word(lexer) : read_symbol(lexer, valid);
}

static bool is_atom(Token token) { return token >= VARIABLE && token <= INVALID; }

static bool starts_item(Token token) {
  return token == LET || token == TYPE || token == MODULE || token == TEST;
}

static bool starts_operand(Token token) {
  switch (token) {
    case USE: case THEOREM: case FUN: case FIX: case TYPFUN: case FORALL: case IF: case CASE:
    case HINT: case OPEN_PAREN: case OPEN_BRACKET: case OPEN_BRACE: case OPEN_HOLE: case BANG:
    case FILTER_ACTION: case UNSUPPORTED_KEYWORD:
      return true;
    default:
      return is_atom(token) || starts_item(token);
  }
}

// `eval` and its kin are ordinary names, unless a blank and an operand follow that no call explains.
static bool filter_follows(TSLexer *lexer, const bool *valid) {
  if (!is_blank(lexer->lookahead)) return false;
  while (is_blank(lexer->lookahead)) advance(lexer);
  Token next = read_token(lexer, valid);
  return starts_operand(next) && next != OPEN_PAREN && next != OPEN_BRACKET;
}

// After `(`: whether `* … *)` follows, a comment in the style of ML.
static bool foreign_comment_follows(TSLexer *lexer) {
  if (!eat(lexer, '*')) return false;
  for (int length = 0; length < LONGEST_FOREIGN_COMMENT && !lexer->eof(lexer); length++) {
    if (!eat(lexer, '*')) advance(lexer);
    else if (eat(lexer, ')')) return true;
  }
  return false;
}

// What the text lacks, given that the parser cannot take `next`.
static Token supply(Token next, bool on_new_line, const bool *valid) {
  if (valid[GAP]) return GAP;
  // Where a member could start already, a `;` would change nothing and be supplied for ever.
  if (starts_item(next) && valid[MISSING_SEMICOLON] && !valid[MEMBER_LET]) return MISSING_SEMICOLON;
  if (starts_item(next) && valid[IN]) return MISSING;
  if (starts_operand(next) && valid[MISSING_OPERATOR]) return MISSING_OPERATOR;
  if ((is_atom(next) || next == OPEN_BRACKET) && !on_new_line && valid[ADJACENT]) return ADJACENT;
  if (valid[MISSING]) return MISSING;
  return next == NO_TOKEN ? NO_TOKEN : STRAY;
}

// Some words mean different things in different places.
static Token in_context(Token token, const bool *valid) {
  // Half of an arrow stays in its type, rather than negate the rest of the file.
  if (token == MINUS && !valid[MINUS] && valid[OPERATOR]) return OPERATOR;
  if (token == LET && valid[MEMBER_LET]) return MEMBER_LET;
  if (token == TYPE && valid[MEMBER_TYPE]) return MEMBER_TYPE;
  if (token == MODULE && valid[MEMBER_MODULE]) return MEMBER_MODULE;
  if (token == FILTER_ACTION && !valid[FILTER_ACTION]) return VARIABLE;
  return token;
}

bool tree_sitter_hazel_external_scanner_scan(void *payload, TSLexer *lexer, const bool *valid) {
  (void)payload;
  if (valid[NO_TOKEN]) return false;

  lexer->mark_end(lexer);
  bool on_new_line = false;
  while (is_blank(lexer->lookahead)) {
    on_new_line |= is_line_break(lexer->lookahead);
    lexer->advance(lexer, true);
  }

  Token token = in_context(read_token(lexer, valid), valid);
  if (valid[token]) lexer->mark_end(lexer);
  // tree-sitter reuses a comment in any state, so it must be one in every state.
  if (token == OPEN_PAREN && foreign_comment_follows(lexer)) {
    token = COMMENT;
    lexer->mark_end(lexer);
  } else if (!valid[token]) {
    token = supply(token, on_new_line, valid);
    if (token == STRAY) lexer->mark_end(lexer);
  } else if (token == FILTER_ACTION && !filter_follows(lexer, valid)) {
    token = VARIABLE;
  }
  lexer->result_symbol = token;
  return valid[token];
}

void *tree_sitter_hazel_external_scanner_create(void) { return NULL; }

void tree_sitter_hazel_external_scanner_destroy(void *payload) { (void)payload; }

unsigned tree_sitter_hazel_external_scanner_serialize(void *payload, char *buffer) {
  (void)payload, (void)buffer;
  return 0;
}

void tree_sitter_hazel_external_scanner_deserialize(void *payload, const char *buffer, unsigned length) {
  (void)payload, (void)buffer, (void)length;
}
