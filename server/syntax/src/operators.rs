//! How operators are spelled and how tightly they bind.

use crate::ast::{BinaryOp, ExprKind, NumberOp, UnaryOp};

/// Precedence, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    /// A bare tuple or a chain of `let`s.
    Open,
    /// `fun` and `if`, which run as far to the right as they can.
    Prefix,
    Or,
    And,
    Compare,
    Append,
    Cons,
    Add,
    Multiply,
    Power,
    Negate,
    Ascribe,
    Atom,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
}

impl Level {
    /// The loosest level that an operand on this side of an operator of this level may have.
    pub fn operand(self, side: Side) -> Self {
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

const NUMBER_OPS: [(NumberOp, &str, &str); 9] = [
    (NumberOp::Add, "+", "+."),
    (NumberOp::Subtract, "-", "-."),
    (NumberOp::Multiply, "*", "*."),
    (NumberOp::Divide, "/", "/."),
    (NumberOp::Power, "**", "**."),
    (NumberOp::Less, "<", "<."),
    (NumberOp::LessEqual, "<=", "<=."),
    (NumberOp::Greater, ">", ">."),
    (NumberOp::GreaterEqual, ">=", ">=."),
];

impl NumberOp {
    pub fn is_comparison(self) -> bool {
        matches!(self, Self::Less | Self::LessEqual | Self::Greater | Self::GreaterEqual)
    }
}

impl BinaryOp {
    pub(crate) fn parse(text: &str) -> Option<Self> {
        Some(match text {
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
            _ => NUMBER_OPS.iter().find_map(|&(op, plain, dotted)| {
                (text == plain)
                    .then_some(Self::Number(op))
                    .or((text == dotted).then_some(Self::Float(op)))
            })?,
        })
    }

    pub fn as_str(self) -> &'static str {
        match self {
            Self::Number(op) => NUMBER_OPS[op as usize].1,
            Self::Float(op) => NUMBER_OPS[op as usize].2,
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
