//! How each form of expression is written.
//!
//! A [`Stencil`] is the text of one node, with gaps for its parts. The stencil
//! of `a + b` is the part `a`, the text ` + ` and the part `b`. Each gap says
//! how loose an expression it can hold, from which `print.rs` places the
//! brackets.

use filbert_statics::{
    Labels, Type,
    core::{BinaryOp, BuiltinId, FilterAction, LogicOp, UnaryOp},
};
use filbert_syntax::{Level, Name, Side, quote_label};
use filbert_vm::{builtins, print::written};

use super::{
    context::evaluate,
    expr::{Expr, ExprForm, ExprPattern, HoleClosure, LetOrigin, PatternForm},
    print::{MAX_LENGTH, Style, print},
};

/// How many steps a value in a printed closure may take, so that printing ends
/// even if a fill has put a loop there.
const CLOSURE_STEPS: usize = 10_000;

/// The text of one node, with gaps for its parts.
pub(super) struct Stencil<'a> {
    /// How tightly the stencil holds together.
    pub level: Level,
    pub chunks: Vec<Chunk<'a>>,
}

/// A piece of a stencil.
pub(super) enum Chunk<'a> {
    Text(String),
    /// A part, and the loosest level that it may have without brackets.
    Part(&'a Expr, Level),
    /// A part likewise, in the scope of a pattern's variables.
    Scoped(&'a ExprPattern, &'a Expr, Level),
    /// A function, to be shown by this name.
    Function(Name, &'a Expr),
    /// A function, to be shown by its code even if it has a name.
    Code(&'a Expr),
    /// The name of a built-in that is called.
    Builtin(Name),
    /// A type, in a cast or as an argument.
    Type(&'a Type),
}

impl<'a> Stencil<'a> {
    fn new(level: Level) -> Self {
        Self { level, chunks: Vec::new() }
    }

    /// A stencil that never needs brackets, and starts with this text.
    fn atom(text: impl Into<String>) -> Self {
        Self::new(Level::Atom).text(text)
    }

    fn text(self, text: impl Into<String>) -> Self {
        self.chunk(Chunk::Text(text.into()))
    }

    fn part(self, part: &'a Expr, loosest: Level) -> Self {
        self.chunk(Chunk::Part(part, loosest))
    }

    fn chunk(mut self, chunk: Chunk<'a>) -> Self {
        self.chunks.push(chunk);
        self
    }

    /// Adds a branch that has not been taken. A result leaves it out.
    fn branch(self, branch: &'a Expr, loosest: Level, style: Style) -> Self {
        if style.is_result() { self.text("…") } else { self.part(branch, loosest) }
    }

    /// Adds the argument of a call. A tuple's own brackets serve as those of
    /// the call, as in `f(1, 2)`.
    fn argument(self, argument: &'a Expr, style: Style) -> Self {
        if let ExprForm::Tuple(_) = visible(argument, style).form {
            self.part(argument, Level::Open)
        } else {
            self.text("(").part(argument, Level::Open).text(")")
        }
    }

    /// Adds a tuple with its brackets.
    fn tuple(mut self, labels: Labels, fields: &'a [Expr]) -> Self {
        self = self.text("(");
        for (index, (label, field)) in labels.iter().zip(fields).enumerate() {
            if index > 0 {
                self = self.text(", ");
            }
            let prefix = match label {
                Some(label) => format!("{}=", quote_label(label)),
                // `(1)` would be a number in brackets.
                None if fields.len() == 1 => "_=".into(),
                None => String::new(),
            };
            self = self.text(prefix).part(field, Level::Prefix);
        }
        self.text(")")
    }
}

/// The stencil of an expression, in a gap that holds nothing looser than
/// `loosest`.
pub(super) fn stencil_of(d: &Expr, style: Style, loosest: Level) -> Stencil<'_> {
    function_by_name(d, style).unwrap_or_else(|| stencil_of_code(d, style, loosest))
}

/// The stencil of an expression that shows its code, even if it is a function
/// with a name.
pub(super) fn stencil_of_code(d: &Expr, style: Style, loosest: Level) -> Stencil<'_> {
    // The one part takes over the gap, and brings its own brackets.
    if is_left_out(d, style) {
        return Stencil::new(loosest).part(&d.parts[0], loosest);
    }

    let parts = &d.parts;
    match &d.form {
        ExprForm::Constant(value) => {
            let text = value.print(MAX_LENGTH);
            let level = if text.starts_with('-') { Level::Negate } else { Level::Atom };
            Stencil::new(level).text(text)
        }
        ExprForm::Var(var) => Stencil::atom(var.name.as_str()),
        ExprForm::Fun(_, pattern) => binder("fun", pattern, &parts[0]),
        // The form does not keep the name of its type variable.
        ExprForm::TypeFun(..) => Stencil::new(Level::Prefix)
            .text("typfun _ -> ")
            .part(&parts[0], Level::Prefix),
        ExprForm::Fix(pattern) => binder("fix", pattern, &parts[0]),
        ExprForm::Apply => head(&parts[0]).argument(&parts[1], style),
        ExprForm::TypeApply(argument) => {
            head(&parts[0]).text("@<").chunk(Chunk::Type(argument)).text(">")
        }
        ExprForm::Builtin(id) => builtin_call(*id, parts, style),
        ExprForm::BuiltinBranch(id) => builtin_call(*id, &parts[1..], style),
        ExprForm::Let(pattern, origin) => let_in(d, pattern, *origin),
        ExprForm::If => Stencil::new(Level::Prefix)
            .text("if ")
            .part(&parts[0], Level::Open)
            .text(" then ")
            .branch(&parts[1], Level::Open, style)
            .text(" else ")
            .branch(&parts[2], Level::Prefix, style),
        ExprForm::Case(patterns) => case(&parts[0], patterns, &parts[1..], style),
        ExprForm::Logic(op) => logic(*op, &parts[0], &parts[1], style),
        ExprForm::Unary(op) => unary(*op, &parts[0]),
        ExprForm::Binary(op) => binary(*op, &parts[0], &parts[1]),
        ExprForm::Tuple(labels) => Stencil::new(Level::Atom).tuple(*labels, parts),
        ExprForm::Nil | ExprForm::Cons => list(d, style),
        ExprForm::Construct(name) => constructor(*name, parts.first(), style),
        ExprForm::Hole(hole) if hole.has_content => enclosed("{! ", &parts[0], " !}"),
        ExprForm::Hole(hole) => Stencil::atom(empty_hole(hole, parts, style)),
        ExprForm::Undefined => Stencil::atom("undefined"),
        ExprForm::Cast => cast(d, " ⇒ "),
        ExprForm::FailedCast => cast(d, " ⇏ "),
        ExprForm::Missing(pattern, var) => Stencil::new(Level::Open)
            .text(format!("let {} = ", pattern.text))
            .part(&parts[0], Level::Open)
            .text(format!(" in {}", var.name)),
        ExprForm::Test => enclosed("test ", &parts[0], " end"),
        ExprForm::Probe => enclosed("^^probe(", &parts[0], ")"),
        ExprForm::Filter(action) => filter(*action, &parts[1], &parts[0]),
        ExprForm::Meta { values_only: true } => Stencil::atom("$v"),
        ExprForm::Meta { values_only: false } => Stencil::atom("$e"),
        ExprForm::Quoted(text) => {
            // The structure is lost, but a blank suggests an operator.
            let level = if text.contains(' ') { Level::Open } else { Level::Atom };
            Stencil::new(level).text(&**text)
        }
    }
}

/// The stencil of a cast, with this arrow between its types.
fn cast<'a>(d: &'a Expr, arrow: &str) -> Stencil<'a> {
    let operand = &d.parts[0];
    head(operand)
        .text("⟨")
        .chunk(Chunk::Type(&operand.ty))
        .text(arrow)
        .chunk(Chunk::Type(&d.ty))
        .text("⟩")
}

/// The stencil of a function whose code is not to be shown. A result shows no
/// function's code, and a step shows none that has a name to go by.
fn function_by_name(d: &Expr, style: Style) -> Option<Stencil<'_>> {
    if !style.is_result() {
        return Some(
            Stencil::new(Level::Atom).chunk(Chunk::Function(d.function_name()?, d)),
        );
    }
    let name = match d.form {
        ExprForm::Fun(None, _) | ExprForm::TypeFun(None, _) => {
            return Some(Stencil::atom("<fun>"));
        }
        ExprForm::Fun(Some(name), _) | ExprForm::TypeFun(Some(name), _) => name,
        _ => d.function_name()?,
    };
    Some(Stencil::atom(format!("<fun {name}>")))
}

/// Whether a style shows only the first part of `d`, and not the node itself.
fn is_left_out(d: &Expr, style: Style) -> bool {
    if style == Style::Casts {
        return false;
    }
    match d.form {
        ExprForm::Cast | ExprForm::Filter(_) => true,
        // A `let` of a function is recursive without saying so.
        ExprForm::Fix(_) => d.parts[0].uncast().is_introduction(),
        _ => false,
    }
}

/// The expression inside any casts that a style leaves out.
fn visible(d: &Expr, style: Style) -> &Expr {
    if style == Style::Casts { d } else { d.uncast() }
}

/// The start of a call, a projection or a cast, which all follow an atom.
fn head(part: &Expr) -> Stencil<'_> {
    Stencil::new(Level::Atom).part(part, Level::Atom)
}

/// A part between two delimiters, such as `test` and `end`.
fn enclosed<'a>(opener: &str, part: &'a Expr, closer: &str) -> Stencil<'a> {
    Stencil::atom(opener).part(part, Level::Open).text(closer)
}

/// `keyword pattern -> body`
fn binder<'a>(keyword: &str, pattern: &'a ExprPattern, body: &'a Expr) -> Stencil<'a> {
    Stencil::new(Level::Prefix)
        .text(format!("{keyword} {} -> ", pattern.text))
        .chunk(Chunk::Scoped(pattern, body, Level::Prefix))
}

/// `name(a, b)`, from one argument or from a built-in's several parameters.
fn builtin_call(id: BuiltinId, arguments: &[Expr], style: Style) -> Stencil<'_> {
    let name = Name::new(&builtins::row(id).name);
    let callee = Stencil::new(Level::Atom).chunk(Chunk::Builtin(name));
    match arguments {
        [argument] => callee.argument(argument, style),
        _ => callee.tuple(Labels::plain(arguments.len()), arguments),
    }
}

/// `let p = value in body`, or `value; body` if the pattern is `_`.
fn let_in<'a>(d: &'a Expr, pattern: &'a ExprPattern, origin: LetOrigin) -> Stencil<'a> {
    let value = &d.parts[0];
    let start = Stencil::new(Level::Open);
    let before_body = if let PatternForm::Wildcard = pattern.form {
        start.part(value, Level::Or).text("; ")
    } else {
        let start = start.text(format!("let {} = ", pattern.text));

        // At the `let` that names it, a function's name would read `let f = f`.
        let is_named_here = value
            .function_name()
            .is_some_and(|name| name.as_str() == &*pattern.text);
        let chunk = if is_named_here {
            Chunk::Code(value)
        } else {
            Chunk::Part(value, Level::Open)
        };
        start.chunk(chunk).text(" in ")
    };
    match origin {
        LetOrigin::Inner => {
            before_body.chunk(Chunk::Scoped(pattern, &d.parts[1], Level::Open))
        }
        // Each step would otherwise repeat the whole rest of the program.
        LetOrigin::TopLevel => before_body.text("…"),
    }
}

/// `case scrutinee | p => body end`. A result leaves out the rules.
fn case<'a>(
    scrutinee: &'a Expr,
    patterns: &'a [ExprPattern],
    bodies: &'a [Expr],
    style: Style,
) -> Stencil<'a> {
    let mut stencil = Stencil::atom("case ").part(scrutinee, Level::Open);
    if style.is_result() {
        return stencil.text(" … end");
    }
    for (pattern, body) in patterns.iter().zip(bodies) {
        stencil = stencil.text(format!(" | {} => ", pattern.text)).chunk(Chunk::Scoped(
            pattern,
            body,
            Level::Open,
        ));
    }
    stencil.text(" end")
}

/// `left && right` or `left || right`, where the right operand is a branch.
fn logic<'a>(op: LogicOp, left: &'a Expr, right: &'a Expr, style: Style) -> Stencil<'a> {
    match op {
        LogicOp::And => infix(left, "&&", Level::And).branch(right, Level::And, style),
        LogicOp::Or => infix(left, "||", Level::Or).branch(right, Level::Or, style),
    }
}

fn unary(op: UnaryOp, operand: &Expr) -> Stencil<'_> {
    match op {
        UnaryOp::Not => {
            Stencil::new(Level::Multiply).text("!").part(operand, Level::Power)
        }
        UnaryOp::Negate(_) => {
            Stencil::new(Level::Negate).text("-").part(operand, Level::Negate)
        }
        UnaryOp::Project(label) => head(operand).text(format!(".{}", quote_label(label))),
    }
}

fn binary<'a>(op: BinaryOp, left: &'a Expr, right: &'a Expr) -> Stencil<'a> {
    let operator = written(op);
    let level = operator.level();
    infix(left, operator.as_str(), level).part(right, level.operand(Side::Right))
}

/// An infix operation up to its right operand.
fn infix<'a>(left: &'a Expr, symbol: &str, level: Level) -> Stencil<'a> {
    Stencil::new(level)
        .part(left, level.operand(Side::Left))
        .text(format!(" {symbol} "))
}

/// `[a, b]` if the list is seen to end, and otherwise `a :: b :: rest`.
fn list(d: &Expr, style: Style) -> Stencil<'_> {
    let mut elements = Vec::new();
    let mut rest = d;
    while let ExprForm::Cons = visible(rest, style).form {
        let cons = visible(rest, style);
        elements.push(&cons.parts[0]);
        rest = &cons.parts[1];
    }

    if let ExprForm::Nil = visible(rest, style).form {
        let mut stencil = Stencil::atom("[");
        for (index, element) in elements.into_iter().enumerate() {
            if index > 0 {
                stencil = stencil.text(", ");
            }
            stencil = stencil.part(element, Level::Prefix);
        }
        stencil.text("]")
    } else {
        let mut stencil = Stencil::new(Level::Cons);
        for element in elements {
            stencil = stencil.part(element, Level::Add).text(" :: ");
        }
        stencil.part(rest, Level::Cons)
    }
}

/// `None` or `Some(payload)`.
fn constructor(name: Name, payload: Option<&Expr>, style: Style) -> Stencil<'_> {
    let stencil = Stencil::atom(name.as_str());
    match payload {
        Some(payload) => stencil.argument(payload, style),
        None => stencil,
    }
}

/// `?1`, or `?1{x = 2; }` if the style asks for closures.
fn empty_hole(hole: &HoleClosure, environment: &[Expr], style: Style) -> String {
    let Style::Result { closures: depth @ 1.. } = style else {
        return format!("?{}", hole.name);
    };
    let inner_style = Style::Result { closures: depth - 1 };
    let mut bindings = String::new();
    for (entry, value) in hole.scope.iter().zip(environment) {
        if !entry.is_shown {
            continue;
        }

        // Steps never enter an environment, but a fill may have left something
        // to evaluate there.
        let value = evaluate(value, CLOSURE_STEPS).unwrap_or_else(|| value.clone());
        bindings += &format!("{} = {}; ", entry.var.name, print(&value, inner_style));
    }
    format!("?{}{{{bindings}}}", hole.name)
}

/// `hide template in body`, or the like for another action.
fn filter<'a>(action: FilterAction, template: &'a Expr, body: &'a Expr) -> Stencil<'a> {
    let keyword = match action {
        FilterAction::Hide => "hide ",
        FilterAction::Eval => "eval ",
        FilterAction::Pause => "pause ",
        FilterAction::Debug => "debug ",
    };
    Stencil::new(Level::Open)
        .text(keyword)
        .part(template, Level::Open)
        .text(" in ")
        .part(body, Level::Open)
}
