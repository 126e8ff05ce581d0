//! How operators are spelled and how tightly they bind.
//!
//! The parser and whatever prints code share these tables. An operand needs
//! brackets when its [`Level`] is looser than [`Level::operand`] allows.

use crate::ast::{BinaryOp, ExprKind, NumberOp, UnaryOp};

/// How tightly an operator binds, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    /// A bare tuple or a chain of `let`s.
    Open,
    /// `fun` and `if`, which run as far to the right as they can.
    Prefix,
    /// `||`
    Or,
    /// `&&`
    And,
    /// `==`, `<` and the other comparisons, and `|>`.
    Compare,
    /// `@` and `++`
    Append,
    /// `::`
    Cons,
    /// `+`, `-` and `...`
    Add,
    /// `*`, `/` and the prefix `!`.
    Multiply,
    /// `**`
    Power,
    /// The prefix `-`.
    Negate,
    /// `e : T`
    Ascribe,
    /// What never needs brackets, such as a name, a call or a list.
    Atom,
}

/// One of the two operands of a binary operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The operand before the operator.
    Left,
    /// The operand after the operator.
    Right,
}

impl Level {
    /// The loosest level that an operand may have without brackets, on this
    /// side of an operator of this level.
    pub fn operand(self, side: Side) -> Self {
        // The operand on the side that an operator does not group towards must
        // bind one level tighter: `a - (b - c)` needs its brackets.
        match (self, side) {
            (Self::Or, Side::Left) => Self::And,
            (Self::And, Side::Left) => Self::Compare,
            (Self::Compare, Side::Right) => Self::Append,
            (Self::Append, Side::Left) => Self::Cons,
            (Self::Cons, Side::Left) => Self::Add,
            (Self::Add, Side::Right) => Self::Multiply,
            (Self::Multiply, Side::Right) => Self::Power,
            (Self::Power, Side::Left) => Self::Negate,
            _ => self,
        }
    }
}

impl NumberOp {
    const ALL: [Self; 9] = [
        Self::Add,
        Self::Subtract,
        Self::Multiply,
        Self::Divide,
        Self::Power,
        Self::Less,
        Self::LessEqual,
        Self::Greater,
        Self::GreaterEqual,
    ];

    /// Whether the operator compares two numbers, rather than computes one.
    pub fn is_comparison(self) -> bool {
        matches!(self, Self::Less | Self::LessEqual | Self::Greater | Self::GreaterEqual)
    }

    /// How the operator is written without a dot.
    fn plain_spelling(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Power => "**",
            Self::Less => "<",
            Self::LessEqual => "<=",
            Self::Greater => ">",
            Self::GreaterEqual => ">=",
        }
    }

    /// How the operator is written for floats.
    fn dotted_spelling(self) -> &'static str {
        match self {
            Self::Add => "+.",
            Self::Subtract => "-.",
            Self::Multiply => "*.",
            Self::Divide => "/.",
            Self::Power => "**.",
            Self::Less => "<.",
            Self::LessEqual => "<=.",
            Self::Greater => ">.",
            Self::GreaterEqual => ">=.",
        }
    }
}

impl BinaryOp {
    /// The operator that `text` spells, if any.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let op = match text {
            "==" => Self::Equal,
            "!=" => Self::NotEqual,
            "==." => Self::FloatEqual,
            "!=." => Self::FloatNotEqual,
            "$==" => Self::StringEqual,
            "&&" => Self::And,
            "||" | "\\/" => Self::Or,
            "::" => Self::Cons,
            "@" => Self::Append,
            "++" => Self::Concat,
            "..." => Self::Extend,
            "|>" => Self::Pipe,
            _ => return Self::parse_number_op(text),
        };
        Some(op)
    }

    /// The operator on numbers that `text` spells, with or without a dot.
    fn parse_number_op(text: &str) -> Option<Self> {
        for op in NumberOp::ALL {
            if text == op.plain_spelling() {
                return Some(Self::Number(op));
            }
            if text == op.dotted_spelling() {
                return Some(Self::Float(op));
            }
        }
        None
    }

    /// How the operator is written. `Or` has its modern spelling, `||`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Number(op) => op.plain_spelling(),
            Self::Float(op) => op.dotted_spelling(),
            Self::Equal => "==",
            Self::NotEqual => "!=",
            Self::FloatEqual => "==.",
            Self::FloatNotEqual => "!=.",
            Self::StringEqual => "$==",
            Self::And => "&&",
            Self::Or => "||",
            Self::Cons => "::",
            Self::Append => "@",
            Self::Concat => "++",
            Self::Extend => "...",
            Self::Pipe => "|>",
        }
    }

    /// How tightly the operator binds.
    pub fn level(self) -> Level {
        match self {
            Self::Number(op) | Self::Float(op) => match op {
                NumberOp::Add | NumberOp::Subtract => Level::Add,
                NumberOp::Multiply | NumberOp::Divide => Level::Multiply,
                NumberOp::Power => Level::Power,
                _ => Level::Compare,
            },
            Self::Equal
            | Self::NotEqual
            | Self::FloatEqual
            | Self::FloatNotEqual
            | Self::StringEqual
            | Self::Pipe => Level::Compare,
            Self::And => Level::And,
            Self::Or => Level::Or,
            Self::Cons => Level::Cons,
            Self::Append | Self::Concat => Level::Append,
            Self::Extend => Level::Add,
        }
    }
}

impl ExprKind {
    /// How tightly the expression holds together without brackets.
    pub fn level(&self) -> Level {
        match self {
            Self::Tuple(fields) if !fields.is_empty() => Level::Open,
            Self::Block(..) | Self::Juxtaposed(_) => Level::Open,
            Self::Fun(..) | Self::Fix(..) | Self::TypeFun(..) | Self::If { .. } => {
                Level::Prefix
            }
            Self::Binary { op, .. } => op.level(),
            Self::Unary(UnaryOp::Not, _) => Level::Multiply,
            Self::Unary(UnaryOp::Negate, _) => Level::Negate,
            Self::Ascribe(..) => Level::Ascribe,
            _ => Level::Atom,
        }
    }
}
