//! Expressions as text.

use std::ops::Range;

use filbert_statics::{
    Labels,
    core::{FilterAction, LogicOp, UnaryOp},
};
use filbert_syntax::{Level, Name, Side, deeper, spell_label};

use super::{
    Expr,
    expr::{Binding, Form, PatternForm},
};
use filbert_vm::{builtins, print::written};

/// Past about this many bytes, the rest is `…`.
const LONGEST: usize = 4_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// As source text. Casts that have not failed are left out.
    Source,
    Casts,
    /// As the machine shows a value, and with each hole's closure to this depth, as in `?1{x = 2}`.
    Result {
        closures: usize,
    },
}

impl Expr {
    /// The text, and where in it the part that `path` leads to is. A part that is not shown has no place.
    pub fn print(&self, style: Style, path: &[usize]) -> (String, Option<Range<usize>>) {
        let marked = path.iter().fold(self, |expr, &index| &expr.parts[index]);
        let mut printer = Printer { style, out: String::new(), marked, mark: None };
        if printer.expr(self, Level::Open).is_none() {
            printer.out.push('…');
        }
        (printer.out, printer.mark)
    }

    /// The name of a function that has been substituted for its variable.
    pub(super) fn function_name(&self) -> Option<Name> {
        match &self.form {
            _ if !self.is_closed.get() => None,
            Form::Fun(name, _) | Form::TypeFun(name, _) => *name,
            Form::Fix(pattern) if let PatternForm::Bind(var, _) = pattern.form => {
                Some(var.name)
            }
            Form::Let(..)
                if let (Form::Fix(_), Form::Var(var)) =
                    (&self.parts[0].form, &self.parts[1].form) =>
            {
                Some(var.name)
            }
            _ => None,
        }
    }
}

struct Printer<'a> {
    style: Style,
    out: String,
    marked: &'a Expr,
    mark: Option<Range<usize>>,
}

/// A stretch of a form's text.
enum Piece<'a> {
    Text(String),
    Part(&'a Expr, Level),
}

impl Printer<'_> {
    /// None once the text is too long.
    fn expr(&mut self, expr: &Expr, loosest: Level) -> Option<()> {
        let (start, (level, pieces)) = (self.out.len(), self.pieces(expr, loosest));
        self.out += if level < loosest { "(" } else { "" };
        for piece in pieces {
            match piece {
                Piece::Text(text) => self.out += &text,
                Piece::Part(part, level) => deeper(|| self.expr(part, level))?,
            }
            (self.out.len() < LONGEST).then_some(())?;
        }
        self.out += if level < loosest { ")" } else { "" };

        if expr.is(self.marked) {
            self.mark.get_or_insert(start..self.out.len());
        }
        Some(())
    }

    fn pieces<'e>(&self, expr: &'e Expr, loosest: Level) -> (Level, Vec<Piece<'e>>) {
        use Level::{Atom, Open, Prefix};
        let (text, part) = (
            |text: &str| Piece::Text(text.into()),
            |index: usize, level| Piece::Part(&expr.parts[index], level),
        );
        let (word, is_result) = (
            |word: &str| (Atom, vec![text(word)]),
            matches!(self.style, Style::Result { .. }),
        );
        let branch =
            |index, level| if is_result { text("…") } else { part(index, level) };
        let infix = |symbol: &str, level: Level, right| {
            (
                level,
                vec![
                    part(0, level.operand(Side::Left)),
                    text(&format!(" {symbol} ")),
                    right,
                ],
            )
        };
        match &expr.form {
            Form::Fun(name, _) | Form::TypeFun(name, _) if is_result => {
                word(&name.map_or("<fun>".into(), |name| format!("<fun {name}>")))
            }
            _ if let Some(name) = expr.function_name() => {
                word(&if is_result { format!("<fun {name}>") } else { name.to_string() })
            }
            Form::Constant(value) => {
                let digits = value.print(LONGEST);
                (
                    if digits.starts_with('-') { Level::Negate } else { Atom },
                    vec![text(&digits)],
                )
            }
            Form::Var(var) => word(var.name.as_str()),
            Form::Fun(_, pattern) => (
                Prefix,
                vec![text(&format!("fun {} -> ", pattern.text)), part(0, Prefix)],
            ),
            Form::TypeFun(..) => (Prefix, vec![text("typfun _ -> "), part(0, Prefix)]),
            // A `let` of a function is recursive without saying so.
            Form::Fix(_)
                if self.style != Style::Casts
                    && expr.parts[0].uncast().is_introduction() =>
            {
                (loosest, vec![part(0, loosest)])
            }
            Form::Fix(pattern) => (
                Prefix,
                vec![text(&format!("fix {} -> ", pattern.text)), part(0, Prefix)],
            ),
            Form::Apply => (
                Atom,
                [part(0, Atom)]
                    .into_iter()
                    .chain(self.argument(&expr.parts[1]))
                    .collect(),
            ),
            Form::TypeApply(argument) => {
                (Atom, vec![part(0, Atom), text(&format!("@<{argument}>"))])
            }
            Form::Builtin(id) => (
                Atom,
                [text(&builtins::row(*id).name)]
                    .into_iter()
                    .chain(self.argument(&expr.parts[0]))
                    .collect(),
            ),
            Form::Within(id) => {
                let arguments = if let [whole] = &expr.parts[1..] {
                    self.argument(whole)
                } else {
                    tuple(Labels::plain(expr.parts.len() - 1), &expr.parts[1..])
                };
                (
                    Atom,
                    [text(&builtins::row(*id).name)]
                        .into_iter()
                        .chain(arguments)
                        .collect(),
                )
            }
            Form::Let(pattern, binding) => {
                let body = if *binding == Binding::TopLevel {
                    text("…")
                } else {
                    part(1, Open)
                };
                // Here a function gets its name, so the name alone would say nothing.
                let value = match &expr.parts[0] {
                    named
                        if named
                            .function_name()
                            .is_some_and(|name| name.as_str() == &*pattern.text) =>
                    {
                        text(
                            &Expr::new(
                                named.form.clone(),
                                named.parts.clone(),
                                &named.ty,
                            )
                            .print(self.style, &[])
                            .0,
                        )
                    }
                    _ => part(0, Open),
                };
                match pattern.form {
                    PatternForm::Wildcard => {
                        (Open, vec![part(0, Level::Or), text("; "), body])
                    }
                    _ => (
                        Open,
                        vec![
                            text(&format!("let {} = ", pattern.text)),
                            value,
                            text(" in "),
                            body,
                        ],
                    ),
                }
            }
            Form::If => (
                Prefix,
                vec![
                    text("if "),
                    part(0, Open),
                    text(" then "),
                    branch(1, Open),
                    text(" else "),
                    branch(2, Prefix),
                ],
            ),
            Form::Case(_) if is_result => {
                (Atom, vec![text("case "), part(0, Open), text(" … end")])
            }
            Form::Case(patterns) => {
                let rules = patterns.iter().zip(1..).flat_map(|(pattern, index)| {
                    [text(&format!(" | {} => ", pattern.text)), part(index, Open)]
                });
                (
                    Atom,
                    [text("case "), part(0, Open)]
                        .into_iter()
                        .chain(rules)
                        .chain([text(" end")])
                        .collect(),
                )
            }
            Form::Logic(LogicOp::And) => infix("&&", Level::And, branch(1, Level::And)),
            Form::Logic(LogicOp::Or) => infix("||", Level::Or, branch(1, Level::Or)),
            Form::Unary(UnaryOp::Not) => {
                (Level::Multiply, vec![text("!"), part(0, Level::Power)])
            }
            Form::Unary(UnaryOp::Negate(_)) => {
                (Level::Negate, vec![text("-"), part(0, Level::Negate)])
            }
            Form::Unary(UnaryOp::Project(label)) => {
                (Atom, vec![part(0, Atom), text(&format!(".{}", spell_label(*label)))])
            }
            Form::Binary(op) => infix(
                written(*op).as_str(),
                written(*op).level(),
                part(1, written(*op).level().operand(Side::Right)),
            ),
            Form::Tuple(labels) => (Atom, tuple(*labels, &expr.parts)),
            Form::Nil | Form::Cons => self.list(expr),
            Form::Construct(name) => (
                Atom,
                [text(name.as_str())]
                    .into_iter()
                    .chain(expr.parts.iter().flat_map(|payload| self.argument(payload)))
                    .collect(),
            ),
            Form::Hole(hole) if hole.has_content => {
                (Atom, vec![text("{! "), part(0, Open), text(" !}")])
            }
            Form::Hole(hole)
                if let Style::Result { closures: depth @ 1.. } = self.style =>
            {
                // Filling may have left something to do in the environment.
                let value = |part: &Expr| {
                    part.evaluate(10_000)
                        .unwrap_or_else(|| part.clone())
                        .print(Style::Result { closures: depth - 1 }, &[])
                        .0
                };
                let shown = hole.scope.iter().zip(&expr.parts).filter(|bound| bound.0.1);
                let bindings: String = shown
                    .map(|((var, _), part)| format!("{} = {}; ", var.name, value(part)))
                    .collect();
                word(&format!("?{}{{{bindings}}}", hole.name))
            }
            Form::Hole(hole) => word(&format!("?{}", hole.name)),
            Form::Undefined => word("undefined"),
            Form::Cast if self.style == Style::Casts => (
                Atom,
                vec![
                    part(0, Atom),
                    text(&format!("⟨{} ⇒ {}⟩", expr.parts[0].ty, expr.ty)),
                ],
            ),
            Form::Cast => (loosest, vec![part(0, loosest)]),
            Form::FailedCast => (
                Atom,
                vec![
                    part(0, Atom),
                    text(&format!("⟨{} ⇏ {}⟩", expr.parts[0].ty, expr.ty)),
                ],
            ),
            Form::Missing(pattern, var) => (
                Open,
                vec![
                    text(&format!("let {} = ", pattern.text)),
                    part(0, Open),
                    text(&format!(" in {}", var.name)),
                ],
            ),
            Form::Test => (Atom, vec![text("test "), part(0, Open), text(" end")]),
            Form::Probe => (Atom, vec![text("^^probe("), part(0, Open), text(")")]),
            Form::Filter(action) if self.style == Style::Casts => {
                let keyword = match action {
                    FilterAction::Hide => "hide ",
                    FilterAction::Eval => "eval ",
                    FilterAction::Pause => "pause ",
                    FilterAction::Debug => "debug ",
                };
                (Open, vec![text(keyword), part(1, Open), text(" in "), part(0, Open)])
            }
            Form::Filter(_) => (loosest, vec![part(0, loosest)]),
            Form::Meta { values_only } => word(if *values_only { "$v" } else { "$e" }),
            Form::Quoted(quoted) => {
                (if quoted.contains(' ') { Open } else { Atom }, vec![text(quoted)])
            }
        }
    }

    fn shown<'e>(&self, expr: &'e Expr) -> &'e Expr {
        if self.style == Style::Casts { expr } else { expr.uncast() }
    }

    /// A tuple's own brackets serve as those of the call.
    fn argument<'e>(&self, argument: &'e Expr) -> Vec<Piece<'e>> {
        let whole = Piece::Part(argument, Level::Open);
        if matches!(self.shown(argument).form, Form::Tuple(_)) {
            vec![whole]
        } else {
            vec![Piece::Text("(".into()), whole, Piece::Text(")".into())]
        }
    }

    fn list<'e>(&self, list: &'e Expr) -> (Level, Vec<Piece<'e>>) {
        let (mut heads, mut rest) = (Vec::new(), list);
        while let (Form::Cons, [head, tail]) =
            (&self.shown(rest).form, self.shown(rest).parts.as_slice())
        {
            heads.push(head);
            rest = tail;
        }
        if !matches!(self.shown(rest).form, Form::Nil) {
            let heads = heads.into_iter().flat_map(|head| {
                [Piece::Part(head, Level::Add), Piece::Text(" :: ".into())]
            });
            return (
                Level::Cons,
                heads.chain([Piece::Part(rest, Level::Cons)]).collect(),
            );
        }
        let elements = heads
            .into_iter()
            .flat_map(|head| [Piece::Text(", ".into()), Piece::Part(head, Level::Prefix)])
            .skip(1);
        (
            Level::Atom,
            [Piece::Text("[".into())]
                .into_iter()
                .chain(elements)
                .chain([Piece::Text("]".into())])
                .collect(),
        )
    }
}

fn tuple(labels: Labels, fields: &[Expr]) -> Vec<Piece<'_>> {
    let label = |label: Option<Name>| {
        label.map_or(
            if fields.len() == 1 { "_=".into() } else { String::new() },
            |label| format!("{}=", spell_label(label)),
        )
    };
    let each = labels.iter().zip(fields).flat_map(|(name, field)| {
        [
            Piece::Text(", ".into()),
            Piece::Text(label(name)),
            Piece::Part(field, Level::Prefix),
        ]
    });
    [Piece::Text("(".into())]
        .into_iter()
        .chain(each.skip(1))
        .chain([Piece::Text(")".into())])
        .collect()
}
