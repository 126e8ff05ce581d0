//! The tiles of `grammar.js` as a table: what each opener waits for, and what
//! may stand between its delimiters.

use Sort::{Binder, Declarations, Expression, Members, Parameter, Pattern, Type};

/// A kind of tile.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Form {
    /// Each segment after the opener, with the delimiter that ends it.
    pub segments: &'static [(Sort, &'static str)],
    pub role: Role,
    /// Whether the tile is a `case`, in which `|` starts a rule.
    pub has_rules: bool,
}

/// What a segment holds.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Sort {
    Expression,
    Pattern,
    /// The pattern of a `fun`, whose annotation ends at `->`.
    Parameter,
    Type,
    /// The name that `type` or `typfun` binds.
    Binder,
    /// The inside of a module.
    Members,
    /// The inside of a signature.
    Declarations,
}

/// What a whole tile is to the segment around it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Role {
    /// An operand, or a postfix of one: `( … )`.
    Operand,
    /// A definition, whose scope follows it: `let … = … in`.
    Statement,
    /// The head of a form whose last part follows it: `fun … ->`.
    Head,
    /// The head of a rule: `| … =>`.
    Rule,
    /// A member of a module. `;` ends it, and so do `in` and `}`.
    Member,
}

const fn form(role: Role, segments: &'static [(Sort, &'static str)]) -> Form {
    Form { segments, role, has_rules: false }
}

const LET: Form = form(Role::Statement, &[(Pattern, "="), (Expression, "in")]);
const ALIAS: Form = form(Role::Statement, &[(Binder, "="), (Type, "in")]);
const USE: Form = form(Role::Statement, &[(Type, "in")]);
const FILTER: Form = form(Role::Statement, &[(Expression, "in")]);

const FUNCTION: Form = form(Role::Head, &[(Parameter, "->")]);
const QUANTIFIER: Form = form(Role::Head, &[(Binder, "->")]);
const IF: Form = form(Role::Head, &[(Expression, "then"), (Expression, "else")]);
pub(super) const RULE: Form = form(Role::Rule, &[(Pattern, "=>")]);

const TEST: Form = form(Role::Operand, &[(Expression, "end")]);
const HINT: Form = form(Role::Operand, &[(Expression, "test"), (Expression, "end")]);
const CASE: Form = Form { has_rules: true, ..TEST };
const NON_EMPTY_HOLE: Form = form(Role::Operand, &[(Expression, "!}")]);
const MODULE: Form = form(Role::Operand, &[(Members, "}")]);
const SIGNATURE: Form = form(Role::Operand, &[(Declarations, "}")]);
pub(super) const TYPE_ARGUMENTS: Form = form(Role::Operand, &[(Type, ">")]);

const GROUP: Form = form(Role::Operand, &[(Expression, ")")]);
const LIST: Form = form(Role::Operand, &[(Expression, "]")]);
const PATTERN_GROUP: Form = form(Role::Operand, &[(Pattern, ")")]);
const PATTERN_LIST: Form = form(Role::Operand, &[(Pattern, "]")]);
const TYPE_GROUP: Form = form(Role::Operand, &[(Type, ")")]);
const TYPE_LIST: Form = form(Role::Operand, &[(Type, "]")]);

const LET_MEMBER: Form = form(Role::Member, &[(Pattern, "="), (Expression, ";")]);
const TYPE_MEMBER: Form = form(Role::Member, &[(Binder, "="), (Type, ";")]);
const DECLARATION: Form = form(Role::Member, &[(Pattern, ";")]);
/// A member that defines nothing. It has no opener.
pub(super) const EXPRESSION_MEMBER: Form = form(Role::Member, &[(Expression, ";")]);

/// The tile that `symbol` opens where an operand or a member of this sort may
/// start.
pub(super) fn opened_by(symbol: &str, sort: Sort) -> Option<&'static Form> {
    let form = match (sort, symbol) {
        (Expression, "let" | "module" | "theorem") => &LET,
        (Expression, "type") => &ALIAS,
        (Expression, "use") => &USE,
        (Expression, "hide") => &FILTER,
        (Expression, "fun" | "forall") => &FUNCTION,
        (Expression, "typfun") | (Type, "poly" | "forall" | "rec") => &QUANTIFIER,
        (Expression, "if") => &IF,
        (Expression, "case") => &CASE,
        (Expression, "test") | (Expression | Type, "proof_of") => &TEST,
        (Expression, "hint") => &HINT,
        (Expression, "{!") => &NON_EMPTY_HOLE,
        (Expression, "{") => &MODULE,
        (Expression, "(") => &GROUP,
        (Expression, "[") => &LIST,
        (Pattern | Parameter, "(") => &PATTERN_GROUP,
        (Pattern | Parameter, "[") => &PATTERN_LIST,
        (Type | Binder, "(") => &TYPE_GROUP,
        (Type, "[") => &TYPE_LIST,
        (Type, "{") => &SIGNATURE,
        (Members, "let" | "module") => &LET_MEMBER,
        (Members | Declarations, "type") => &TYPE_MEMBER,
        (Declarations, "let") => &DECLARATION,
        _ => return None,
    };
    Some(form)
}
