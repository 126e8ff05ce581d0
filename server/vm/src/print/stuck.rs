//! Prints a stuck operation as the expression that is left to evaluate.
//!
//! | Stuck operation | Text |
//! |---|---|
//! | An empty hole, and a non-empty one | `?` and `{! true !}` |
//! | An operator or a call | `? + 1` and `length(1 :: ?)` |
//! | A branch, without the arms that never ran | `if ? then … else …` |
//! | A failed cast | `true⟨Bool ⇏ Int⟩` |
//! | A variable of a pattern that did not match | `let (a, b) = ? in a` |

use filbert_statics::{
    Labels, Number, Type, TypeKind, Variant,
    core::{BinaryOp, LogicOp, PatternId, TermKind, UnaryOp},
};
use filbert_syntax::{Level, Side, ast, quote_label};
use smallvec::SmallVec;

use super::{
    data::{write_argument, write_element, write_value},
    pattern::pattern_text,
    writer::{Printed, Writer},
};
use crate::{
    builtins,
    facts::{Node, Variable, binders, builtin_parameter},
    ops::ground_of,
    value::{Fault, Op, StuckId, StuckOp, Value},
};

/// Prints a stuck operation, other than a cast that is only waiting.
pub(super) fn write_stuck(
    writer: &mut Writer,
    stuck: &StuckOp,
    loosest: Level,
) -> Printed {
    match (&stuck.op, shown_operands(stuck).as_slice()) {
        (Op::Hole(_), []) => write_empty_hole(writer, stuck.id),
        (Op::Hole(_), [content, ..]) => write_non_empty_hole(writer, stuck.id, content),
        (Op::Unary(op), [operand]) => write_unary(writer, *op, operand, loosest),
        (Op::Binary(op), [left, right]) => {
            write_binary(writer, *op, left, right, loosest)
        }
        (Op::Apply, [function, argument]) => {
            write_value(writer, function, Level::Atom)?;
            write_argument(writer, argument)
        }
        (Op::Builtin(id), arguments) if stuck.fault != Some(Fault::NoAnswer) => {
            write_call(writer, &builtins::row(*id).name, arguments)
        }
        // The user never wrote the branches inside a built-in, so show its
        // call.
        (Op::Branch, arguments)
            if let Some(name) = stuck.site.activation.code().builtin =>
        {
            write_call(writer, name.as_str(), arguments)
        }
        (Op::Branch, [decider]) if let Some(term) = stuck.site.term() => {
            let affixes = Affixes::of_branch(&stuck.site.core()[term].kind);
            affixes.write(writer, decider, loosest)
        }
        (Op::Check(ty), [operand]) => {
            write_value(writer, operand, Level::Atom)?;
            let target = writer.name_type(&cast_target(ty));
            writer.write(&format!("⟨{} ⇏ {target}⟩", cast_source(operand)))
        }
        (Op::Part(_), [operand]) if let Some(stuck_match) = operand.as_stuck() => {
            write_part(writer, stuck, stuck_match, loosest)
        }
        (Op::Paused, _) => writer.write("<paused>"),
        // That leaves `Op::Undefined` and a built-in without an answer, as a
        // `Match` shows only in its parts.
        _ => writer.write("undefined"),
    }
}

/// The operands that the text of a stuck operation shows, left to right. The
/// variables that a hole or a branch holds only for resumption are left out.
pub fn shown_operands(stuck: &StuckOp) -> SmallVec<[&Value; 3]> {
    let code = stuck.site.activation.code();
    match stuck.op {
        // What follows the environment is the content of a non-empty hole.
        Op::Hole(_) => stuck.operands[environment(stuck).len()..].iter().collect(),
        Op::Branch
            if code.builtin.is_some()
                && let Some(parameter) = builtin_parameter(&code.core) =>
        {
            builtin_arguments(stuck, parameter)
        }
        Op::Branch => stuck.operands.iter().take(1).collect(),
        _ if stuck.fault == Some(Fault::NoAnswer) => SmallVec::new(),
        _ => stuck.operands.iter().collect(),
    }
}

/// The variables whose values a stuck hole or branch holds, in sorted order.
fn environment(stuck: &StuckOp) -> &[Variable] {
    match stuck.site.term() {
        Some(term) => stuck.site.activation.code().facts.environment(term),
        None => &[],
    }
}

/// The arguments of a call of a built-in that is written in Hazel, given a
/// branch that is stuck inside it and the pattern of its parameter.
fn builtin_arguments(branch: &StuckOp, parameter: PatternId) -> SmallVec<[&Value; 3]> {
    let variables = environment(branch);
    // The first operand is the value that should decide the branch.
    let values = &branch.operands[1..];

    let mut arguments = SmallVec::new();
    for (_, local) in binders(branch.site.core(), parameter) {
        if let Ok(index) = variables.binary_search(&Variable::Local(local)) {
            arguments.push(&values[index]);
        }
    }
    arguments
}

fn write_empty_hole(writer: &mut Writer, instance: StuckId) -> Printed {
    let label = writer.instance_label(instance);
    writer.linked_to(instance, |writer| {
        writer.write("?")?;
        writer.write(&label)
    })
}

fn write_non_empty_hole(
    writer: &mut Writer,
    instance: StuckId,
    content: &Value,
) -> Printed {
    // Only the opening is linked, since the content may have links of its own.
    writer.linked_to(instance, |writer| writer.write("{!"))?;
    writer.write(" ")?;
    write_value(writer, content, Level::Open)?;
    writer.write(" !}")
}

fn write_unary(
    writer: &mut Writer,
    op: UnaryOp,
    operand: &Value,
    loosest: Level,
) -> Printed {
    match op {
        UnaryOp::Not => Affixes::NOT.write(writer, operand, loosest),
        UnaryOp::Negate(_) => Affixes::NEGATE.write(writer, operand, loosest),
        UnaryOp::Project(label) => {
            write_value(writer, operand, Level::Atom)?;
            writer.write(&format!(".{}", quote_label(label)))
        }
    }
}

fn write_binary(
    writer: &mut Writer,
    op: BinaryOp,
    left: &Value,
    right: &Value,
    loosest: Level,
) -> Printed {
    let operator = written(op);
    let level = operator.level();
    writer.at_level(level, loosest, |writer| {
        write_value(writer, left, level.operand(Side::Left))?;
        writer.write(" ")?;
        writer.write(operator.as_str())?;
        writer.write(" ")?;
        write_value(writer, right, level.operand(Side::Right))
    })
}

/// Prints the call of a built-in. `arguments` has the fields of its argument,
/// or else that argument as one value.
fn write_call(writer: &mut Writer, name: &str, arguments: &[&Value]) -> Printed {
    writer.write(name)?;
    match arguments {
        [whole] => write_argument(writer, whole),
        fields => writer.tuple(
            Labels::plain(fields.len()),
            fields.iter().copied(),
            write_element,
        ),
    }
}

/// Prints a variable of a pattern whose match is stuck, as the `let` that would
/// give its value.
fn write_part(
    writer: &mut Writer,
    part: &StuckOp,
    stuck_match: &StuckOp,
    loosest: Level,
) -> Printed {
    writer.at_level(Level::Open, loosest, |writer| {
        writer.write(&format!("let {} = ", pattern_at(stuck_match)))?;
        write_value(writer, &stuck_match.operands[0], Level::Open)?;
        writer.write(&format!(" in {}", pattern_at(part)))
    })
}

/// The text of the pattern that a match or one of its parts is stuck at.
fn pattern_at(stuck: &StuckOp) -> String {
    match stuck.site.node {
        Node::Pattern(pattern) => pattern_text(stuck.site.core(), pattern),
        Node::Term(_) | Node::Parameter(_) => String::new(),
    }
}

/// How to print a form that is fixed text around one operand.
struct Affixes {
    /// How tightly the whole form binds.
    level: Level,
    before: &'static str,
    /// The loosest level that the operand may have without brackets.
    operand_level: Level,
    after: &'static str,
}

impl Affixes {
    const NOT: Self = Self::new(Level::Multiply, "!", Level::Power, "");
    const NEGATE: Self = Self::new(Level::Negate, "-", Level::Negate, "");
    const IF: Self = Self::new(Level::Prefix, "if ", Level::Open, " then … else …");
    const AND: Self = Self::new(Level::And, "", Level::Compare, " && …");
    const OR: Self = Self::new(Level::Or, "", Level::And, " || …");
    const CASE: Self = Self::new(Level::Atom, "case ", Level::Open, " … end");

    const fn new(
        level: Level,
        before: &'static str,
        operand_level: Level,
        after: &'static str,
    ) -> Self {
        Self { level, before, operand_level, after }
    }

    /// The affixes of a stuck branch, whose operand is the value that should
    /// decide it.
    fn of_branch(term: &TermKind) -> Self {
        match term {
            TermKind::If { .. } => Self::IF,
            TermKind::Logic(LogicOp::And, ..) => Self::AND,
            TermKind::Logic(LogicOp::Or, ..) => Self::OR,
            _ => Self::CASE,
        }
    }

    fn write(&self, writer: &mut Writer, operand: &Value, loosest: Level) -> Printed {
        writer.at_level(self.level, loosest, |writer| {
            writer.write(self.before)?;
            write_value(writer, operand, self.operand_level)?;
            writer.write(self.after)
        })
    }
}

/// The surface operator that a core operator is written as, which knows its
/// spelling and how tightly it binds.
pub fn written(op: BinaryOp) -> ast::BinaryOp {
    match op {
        BinaryOp::Number(Number::Float, op) => ast::BinaryOp::Float(op),
        BinaryOp::Number(_, op) => ast::BinaryOp::Number(op),
        BinaryOp::Equal => ast::BinaryOp::Equal,
        BinaryOp::NotEqual => ast::BinaryOp::NotEqual,
        BinaryOp::FloatEqual => ast::BinaryOp::FloatEqual,
        BinaryOp::FloatNotEqual => ast::BinaryOp::FloatNotEqual,
        BinaryOp::Append => ast::BinaryOp::Append,
        BinaryOp::Concat => ast::BinaryOp::Concat,
        BinaryOp::Extend => ast::BinaryOp::Extend,
    }
}

/// The type that a failed cast of this value shows on the left of `⇏`, which is
/// mostly its ground type.
pub fn cast_source(value: &Value) -> Type {
    let Some(name) = value.constructor_name() else { return ground_of(value) };

    // All sums share one ground type, which would say nothing. Show a sum that
    // has at least this constructor.
    let payload = value.payload().map(|_| Type::unknown());
    Type::new(TypeKind::Sum {
        variants: vec![Variant { name, payload }],
        open: true,
    })
}

/// The type that a failed cast to `ty` shows on the right of `⇏`. That is its
/// ground type, except for a sum, whose ground type would say nothing.
fn cast_target(ty: &Type) -> Type {
    if ty.variants().is_some() { ty.clone() } else { ty.ground() }
}
