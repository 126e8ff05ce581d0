//! Values as source text, with the fewest brackets, at a cost that follows what is shown.

use std::ops::Range;

use dashu_int::{
    IBig,
    ops::{BitTest, UnsignedAbs},
};
use filbert_statics::{
    Labels, Number, Type, TypeKind, Variant,
    core::{BinaryOp, Core, LogicOp, PatternId, PatternKind, TermKind, UnaryOp},
};
use filbert_syntax::{Level, Side, ast, deeper, spell_label};
use smallvec::SmallVec;

use crate::{
    builtins,
    facts::{Node, Variable, binders, builtin_parameter},
    kind::Kind,
    ops::ground_of,
    value::{Op, StuckId, StuckOp, Value},
};

/// Gives hole instances their labels, such as `1:2`.
pub type Labeler<'a> = &'a dyn Fn(StuckId) -> Option<String>;

/// Prints a value, and says where in the text each hole instance is.
pub fn linked(
    value: &Value,
    limit: usize,
    label: Labeler,
) -> (String, Vec<(Range<usize>, StuckId)>) {
    Printer::run(Some(label), limit, |printer| printer.value(value, Level::Open))
}

impl Value {
    /// The value as source text, in which any hole is just `?`. Past about
    /// `limit` bytes, the rest is `…`.
    pub fn print(&self, limit: usize) -> String {
        Printer::run(None, limit, |printer| printer.value(self, Level::Open)).0
    }
}

pub fn pattern_text(core: &Core, pattern: PatternId) -> String {
    Printer::run(None, 1000, |printer| printer.pattern(core, pattern, Level::Open)).0
}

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

/// The type on the left of `⇏`.
pub fn cast_source(value: &Value) -> Type {
    let variant = |name| Variant {
        name,
        payload: value.payload().map(|_| Type::unknown()),
    };
    value.constructor_name().map_or_else(
        || ground_of(value),
        |name| Type::new(TypeKind::Sum { variants: vec![variant(name)], open: true }),
    )
}

/// The type on the right of `⇏`. The ground type of a sum would say nothing.
pub fn cast_target(ty: &Type) -> Type {
    if ty.variants().is_some() { ty.clone() } else { ty.ground() }
}

/// The operands that the text of a cell shows, left to right.
pub fn shown_operands(cell: &StuckOp) -> SmallVec<[&Value; 3]> {
    let unit = cell.site.activation.code();
    let environment =
        || cell.site.term().map_or(&[][..], |term| unit.facts.environment(term));
    match cell.op {
        Op::Hole(_) => cell.operands[environment().len()..].iter().collect(),
        Op::Branch
            if let Some(parameter) =
                unit.builtin.and_then(|_| builtin_parameter(&unit.core)) =>
        {
            let place =
                |(_, local)| environment().binary_search(&Variable::Local(local)).ok();
            binders(&unit.core, parameter)
                .into_iter()
                .filter_map(place)
                .map(|place| &cell.operands[place + 1])
                .collect()
        }
        Op::Branch => cell.operands.iter().take(1).collect(),
        _ => cell.operands.iter().collect(),
    }
}

struct Printer<'a> {
    label: Option<Labeler<'a>>,
    out: String,
    links: Vec<(Range<usize>, StuckId)>,
    limit: usize,
    /// Bounds the descent into a chain that has printed nothing yet.
    depth: usize,
}

/// The limit has been reached.
struct Full;

type Printed = Result<(), Full>;

impl<'a> Printer<'a> {
    fn run(
        label: Option<Labeler<'a>>,
        limit: usize,
        print: impl FnOnce(&mut Self) -> Printed,
    ) -> (String, Vec<(Range<usize>, StuckId)>) {
        let mut printer = Self {
            label,
            out: String::new(),
            links: Vec::new(),
            limit,
            depth: 0,
        };
        if print(&mut printer).is_err() {
            printer.out.push('…');
        }
        (printer.out, printer.links)
    }

    fn put(&mut self, text: &str) -> Printed {
        let fitting = text.floor_char_boundary(self.limit.saturating_sub(self.out.len()));
        self.out.push_str(&text[..fitting]);
        if fitting == text.len() { Ok(()) } else { Err(Full) }
    }

    /// Brackets what has this level where only a tighter one may stand.
    fn at(
        &mut self,
        level: Level,
        loosest: Level,
        print: impl FnOnce(&mut Self) -> Printed,
    ) -> Printed {
        self.put(if level < loosest { "(" } else { "" })?;
        print(self)?;
        self.put(if level < loosest { ")" } else { "" })
    }

    fn value(&mut self, mut value: &Value, loosest: Level) -> Printed {
        while let Some(StuckOp { op: Op::Check(_), fault: None, operands, .. }) =
            value.as_stuck()
        {
            value = &operands[0];
        }
        if self.depth > self.limit / 2 {
            return self.put("…");
        }
        self.depth += 1;
        deeper(|| match value.as_stuck() {
            Some(cell) => self.stuck(cell, loosest),
            None => self.data(value, loosest),
        })?;
        self.depth -= 1;
        Ok(())
    }

    fn data(&mut self, value: &Value, loosest: Level) -> Printed {
        match value.kind() {
            Kind::Big if let Some(n) = value.as_big() => self.big(n, loosest),
            _ if let Some(n) = value.as_integer() => self.number(&n.to_string(), loosest),
            _ if let Some(x) = value.as_float() => match x {
                f64::INFINITY => self.put("infinity"),
                f64::NEG_INFINITY => self.put("neg_infinity"),
                _ if x.is_nan() => self.put("nan"),
                _ => self.number(&format!("{x:?}"), loosest),
            },
            _ if let Some(b) = value.as_bool() => {
                self.put(if b { "true" } else { "false" })
            }
            _ if let Some(text) = value.as_str() => {
                ["\"", text, "\""].into_iter().try_for_each(|part| self.put(part))
            }
            _ if let Some(label) = value.as_label() => self.put(&format!("`{label}`")),
            _ if let Some(labels) = value.labels() => {
                self.tuple(labels, value.fields(), |this, field| {
                    this.value(field, Level::Prefix)
                })
            }
            _ if let Some(name) = value.constructor_name() => {
                self.put(name.as_str())?;
                value.payload().map_or(Ok(()), |payload| self.argument(&payload))
            }
            Kind::Nil | Kind::Cons => self.list(value, loosest),
            _ => match value.unguarded().function().and_then(|function| function.name) {
                Some(name) => self.put(&format!("<fun {name}>")),
                None => self.put("<fun>"),
            },
        }
    }

    fn number(&mut self, digits: &str, loosest: Level) -> Printed {
        self.at(
            if digits.starts_with('-') { Level::Negate } else { Level::Atom },
            loosest,
            |this| this.put(digits),
        )
    }

    /// Of a number far too long to show, only the first digits are worked out.
    fn big(&mut self, n: &IBig, loosest: Level) -> Printed {
        let magnitude = n.unsigned_abs();
        let dropped = magnitude.bit_len().saturating_sub(64);
        if dropped < 4 * self.limit.max(10_000) {
            return self.number(&n.to_string(), loosest);
        }
        let log = (magnitude >> dropped).to_f64().value().log10()
            + dropped as f64 * std::f64::consts::LOG10_2;
        self.put(&format!(
            "{}{}",
            if *n < IBig::ZERO { "-" } else { "" },
            10f64.powf(log.fract() + 4.0) as u64
        ))?;
        Err(Full)
    }

    fn list(&mut self, list: &Value, loosest: Level) -> Printed {
        let mut spine = list.elements();
        if !list.is_determinate() {
            spine.by_ref().take(self.limit).for_each(drop);
        }
        if spine.rest.is_stuck() {
            return self.at(Level::Cons, loosest, |this| {
                list.elements().try_for_each(|head| {
                    this.value(head, Level::Add).and_then(|()| this.put(" :: "))
                })?;
                this.value(spine.rest, Level::Cons)
            });
        }
        self.put("[")?;
        self.separated(list.elements(), |this, element| {
            this.value(element, Level::Prefix)
        })?;
        self.put("]")
    }

    fn separated<T>(
        &mut self,
        parts: impl IntoIterator<Item = T>,
        mut print: impl FnMut(&mut Self, T) -> Printed,
    ) -> Printed {
        parts.into_iter().enumerate().try_for_each(|(index, part)| {
            self.put(if index == 0 { "" } else { ", " })
                .and_then(|()| print(self, part))
        })
    }

    fn tuple<T>(
        &mut self,
        labels: Labels,
        fields: impl IntoIterator<Item = T>,
        mut print: impl FnMut(&mut Self, T) -> Printed,
    ) -> Printed {
        self.put("(")?;
        self.separated(labels.iter().zip(fields), |this, (label, field)| {
            match label {
                Some(label) => this.put(&format!("{}=", spell_label(label)))?,
                None if labels.width() == 1 => this.put("_=")?,
                None => {}
            }
            print(this, field)
        })?;
        self.put(")")
    }

    /// A tuple's own brackets serve as those of the call.
    fn argument(&mut self, argument: &Value) -> Printed {
        match argument.as_types() {
            Some(types) => self.put(&format!("@<{}>", types[0])),
            None if argument.labels().is_some() => self.value(argument, Level::Open),
            None => self
                .at(Level::Open, Level::Atom, |this| this.value(argument, Level::Open)),
        }
    }

    fn call(&mut self, name: &str, arguments: &[&Value]) -> Printed {
        self.put(name)?;
        match arguments {
            [whole] => self.argument(whole),
            _ => self.tuple(Labels::plain(arguments.len()), arguments, |this, field| {
                this.value(field, Level::Prefix)
            }),
        }
    }

    fn between(
        &mut self,
        before: &str,
        value: &Value,
        loosest: Level,
        after: &str,
    ) -> Printed {
        self.put(before)?;
        self.value(value, loosest)?;
        self.put(after)
    }

    fn stuck(&mut self, cell: &StuckOp, loosest: Level) -> Printed {
        match (&cell.op, shown_operands(cell).as_slice()) {
            (Op::Hole(_), shown) => self.hole(cell, shown.first().copied()),
            (Op::Unary(UnaryOp::Not), [operand]) => {
                self.at(Level::Multiply, loosest, |this| {
                    this.between("!", operand, Level::Power, "")
                })
            }
            (Op::Unary(UnaryOp::Negate(_)), [operand]) => {
                self.at(Level::Negate, loosest, |this| {
                    this.between("-", operand, Level::Negate, "")
                })
            }
            (Op::Unary(UnaryOp::Project(label)), [operand]) => self.between(
                "",
                operand,
                Level::Atom,
                &format!(".{}", spell_label(*label)),
            ),
            (Op::Binary(op), [left, right]) => {
                let (symbol, level) = (written(*op).as_str(), written(*op).level());
                self.at(level, loosest, |this| {
                    this.between("", left, level.operand(Side::Left), " ")?;
                    this.put(symbol)?;
                    this.between(" ", right, level.operand(Side::Right), "")
                })
            }
            (Op::Apply, [function, argument]) => self
                .value(function, Level::Atom)
                .and_then(|()| self.argument(argument)),
            (Op::Builtin(id), arguments) => {
                self.call(&builtins::row(*id).name, arguments)
            }
            (Op::Branch, arguments)
                if let Some(name) = cell.site.activation.code().builtin =>
            {
                self.call(name.as_str(), arguments)
            }
            (Op::Branch, [lead]) if let Some(term) = cell.site.term() => {
                let (level, before, inner, after) = match cell.site.core()[term].kind {
                    TermKind::If { .. } => {
                        (Level::Prefix, "if ", Level::Open, " then … else …")
                    }
                    TermKind::Logic(LogicOp::And, ..) => {
                        (Level::And, "", Level::Compare, " && …")
                    }
                    TermKind::Logic(LogicOp::Or, ..) => {
                        (Level::Or, "", Level::And, " || …")
                    }
                    _ => (Level::Atom, "case ", Level::Open, " … end"),
                };
                self.at(level, loosest, |this| this.between(before, lead, inner, after))
            }
            (Op::Check(ty), [operand]) => self.between(
                "",
                operand,
                Level::Atom,
                &format!("⟨{} ⇏ {}⟩", cast_source(operand), cast_target(ty)),
            ),
            (Op::Part(_), [whole]) if let Some(whole) = whole.as_stuck() => {
                self.at(Level::Open, loosest, |this| {
                    let name = |cell: &StuckOp| match cell.site.node {
                        Node::Pattern(pattern) => pattern_text(cell.site.core(), pattern),
                        _ => String::new(),
                    };
                    this.between(
                        &format!("let {} = ", name(whole)),
                        &whole.operands[0],
                        Level::Open,
                        &format!(" in {}", name(cell)),
                    )
                })
            }
            (Op::Paused, _) => self.put("<paused>"),
            _ => self.put("undefined"),
        }
    }

    fn hole(&mut self, cell: &StuckOp, content: Option<&Value>) -> Printed {
        let start = self.out.len();
        match content {
            Some(_) => self.put("{!")?,
            None => {
                let label = self.label.and_then(|label| label(cell.id));
                self.put("?")?;
                self.put(label.as_deref().unwrap_or_default())?;
            }
        }
        if self.label.is_some() {
            self.links.push((start..self.out.len(), cell.id));
        }
        content.map_or(Ok(()), |content| self.between(" ", content, Level::Open, " !}"))
    }

    fn pattern(&mut self, core: &Core, pattern: PatternId, loosest: Level) -> Printed {
        let part = |this: &mut Self, part: &PatternId| {
            deeper(|| this.pattern(core, *part, Level::Open))
        };
        match &core[pattern].kind {
            PatternKind::Wildcard => self.put("_"),
            PatternKind::Hole => self.put("?"),
            PatternKind::Bind(local) => self.put(core[*local].name.as_str()),
            PatternKind::Literal(literal) => {
                self.value(&Value::literal(literal), Level::Open)
            }
            PatternKind::Tuple(labels, fields) => self.tuple(*labels, fields, part),
            PatternKind::List(elements) => self
                .put("[")
                .and_then(|()| self.separated(elements, part))
                .and_then(|()| self.put("]")),
            PatternKind::Cons(head, tail) => self.at(Level::Cons, loosest, |this| {
                deeper(|| this.pattern(core, *head, Level::Add))?;
                this.put(" :: ").and_then(|()| part(this, tail))
            }),
            PatternKind::Construct(name, None) => self.put(name.as_str()),
            PatternKind::Construct(name, Some(payload)) => {
                let level = if matches!(core[*payload].kind, PatternKind::Tuple(..)) {
                    Level::Atom
                } else {
                    Level::Open
                };
                self.put(name.as_str()).and_then(|()| {
                    self.at(level, Level::Atom, |this| part(this, payload))
                })
            }
            PatternKind::Marked(inner) => self
                .put("{! ")
                .and_then(|()| part(self, inner))
                .and_then(|()| self.put(" !}")),
        }
    }
}
