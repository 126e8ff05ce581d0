//! Random programs, built by type so that most of each one runs.

use fastrand::Rng;

const PRELUDE: &str = "type T = A + B(Int) + C(T, Bool) in\n";

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Flavour {
    /// No hole, no `?`, no error.
    Complete,
    /// Some types are `?`, but no cast fails.
    Gradual,
    /// Holes too.
    Holey,
    /// Type errors, failing casts, refutable patterns and run-time errors too.
    Broken,
}

#[derive(Clone, PartialEq)]
enum Ty {
    Int,
    Float,
    Bool,
    Str,
    Sum,
    List(Box<Ty>),
    Pair(Box<Ty>, Box<Ty>),
    Record(Box<Ty>, Box<Ty>),
    Fun(Box<Ty>, Box<Ty>),
}

pub struct Program {
    /// Each annotation that directs no meaning is between `‹` and `›`.
    pub marked: String,
    pub text: String,
    /// For each named hole, an expression that fits it.
    pub fills: Vec<(String, String)>,
}

struct Generator<'a> {
    rng: &'a mut Rng,
    flavour: Flavour,
    scope: Vec<(String, Ty)>,
    names: usize,
    fills: Vec<(String, String)>,
}

pub fn any_program(rng: &mut Rng) -> Program {
    let flavour = [
        Flavour::Complete,
        Flavour::Gradual,
        Flavour::Holey,
        Flavour::Holey,
        Flavour::Broken,
        Flavour::Broken,
    ][rng.usize(..6)];
    program(rng, flavour)
}

pub fn program(rng: &mut Rng, flavour: Flavour) -> Program {
    let mut generator = Generator {
        rng,
        flavour,
        scope: Vec::new(),
        names: 0,
        fills: Vec::new(),
    };
    let (depth, mut marked) = (generator.rng.usize(1..5), String::from(PRELUDE));
    for _ in 0..generator.rng.usize(0..4) {
        marked += &(generator.statement(depth) + "\n");
    }
    let ty = generator.ty(2);
    let result = generator.expr(&ty, depth);
    // Whatever was computed should show.
    marked += &format!(
        "({}{result})",
        String::from_iter(
            generator
                .scope
                .iter()
                .filter(|bound| !matches!(bound.1, Ty::Fun(..)))
                .map(|bound| format!("{}, ", bound.0))
        )
    );
    let plain = |text: &str| text.replace(['‹', '›'], "");
    Program {
        text: plain(&marked),
        marked,
        fills: generator
            .fills
            .iter()
            .map(|(name, fill)| (name.clone(), plain(fill)))
            .collect(),
    }
}

impl Generator<'_> {
    fn sometimes(&mut self, flavour: Flavour, one_in: usize) -> bool {
        self.flavour >= flavour && self.rng.usize(..one_in) == 0
    }

    fn pick<'t>(&mut self, options: &[&'t str]) -> &'t str {
        options[self.rng.usize(..options.len())]
    }

    fn ty(&mut self, depth: usize) -> Ty {
        let choice = self.rng.usize(..if depth == 0 { 7 } else { 13 });
        let mut part = || Box::new(self.ty(depth - 1));
        match choice {
            0..3 => Ty::Int,
            3 => Ty::Float,
            4 => Ty::Bool,
            5 => Ty::Str,
            6 => Ty::Sum,
            7 | 8 => Ty::List(part()),
            9 => Ty::Pair(part(), part()),
            10 => Ty::Record(part(), part()),
            _ => Ty::Fun(part(), part()),
        }
    }

    fn spell(&mut self, ty: &Ty) -> String {
        match ty {
            _ if self.sometimes(Flavour::Gradual, 6) => "?".into(),
            Ty::Int => "Int".into(),
            Ty::Float => "Float".into(),
            Ty::Bool => "Bool".into(),
            Ty::Str => "String".into(),
            Ty::Sum => "T".into(),
            Ty::List(element) => format!("[{}]", self.spell(element)),
            Ty::Pair(left, right) => {
                format!("({}, {})", self.spell(left), self.spell(right))
            }
            Ty::Record(left, right) => {
                format!("(a={}, b={})", self.spell(left), self.spell(right))
            }
            Ty::Fun(parameter, result) => {
                format!("({} -> {})", self.spell(parameter), self.spell(result))
            }
        }
    }

    fn annotation(&mut self, ty: &Ty) -> String {
        format!("‹{}›", self.spell(ty))
    }

    /// Names repeat, so that some shadow others.
    fn bind(&mut self, ty: &Ty) -> String {
        self.names += 1;
        let name = format!(
            "v{}",
            if self.rng.usize(..8) == 0 {
                self.rng.usize(..self.names)
            } else {
                self.names
            }
        );
        self.scope.push((name.clone(), ty.clone()));
        name
    }

    fn fresh(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    fn binder(&mut self, ty: &Ty) -> String {
        let name = self.fresh("v");
        self.scope.push((name.clone(), ty.clone()));
        name
    }

    fn scoped<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> T {
        let depth = self.scope.len();
        let made = make(self);
        self.scope.truncate(depth);
        made
    }

    fn pattern(&mut self, ty: &Ty, is_refutable: bool) -> String {
        match (ty, self.rng.usize(..6), is_refutable) {
            _ if self.sometimes(Flavour::Broken, 40) => {
                self.pick(&["?", "\"no\"", "(1, 2, 3)"]).into()
            }
            (_, 0, _) => "_".into(),
            (Ty::Pair(left, right), 1..5, _) => format!(
                "({}, {})",
                self.pattern(left, is_refutable),
                self.pattern(right, is_refutable)
            ),
            (Ty::Record(left, right), 1..4, _) => format!(
                "(a={}, b={})",
                self.pattern(left, is_refutable),
                self.pattern(right, is_refutable)
            ),
            (Ty::Int, 1..4, true) => self.rng.i32(0..3).to_string(),
            (Ty::Bool, 1..4, true) => self.rng.bool().to_string(),
            (Ty::Str, 1..4, true) => "\"a\"".into(),
            (Ty::List(_), 1, true) => "[]".into(),
            (Ty::List(element), 2, true) => format!("[{}]", self.pattern(element, true)),
            (Ty::List(element), 3..5, true) => {
                format!("({} :: {})", self.pattern(element, true), self.pattern(ty, true))
            }
            (Ty::Sum, 1, true) => "A".into(),
            (Ty::Sum, 2, true) => format!("B({})", self.pattern(&Ty::Int, true)),
            (Ty::Sum, 3..5, true) => {
                format!(
                    "C({}, {})",
                    self.pattern(ty, true),
                    self.pattern(&Ty::Bool, true)
                )
            }
            _ => self.binder(ty),
        }
    }

    fn statement(&mut self, depth: usize) -> String {
        let ty = self.ty(2);
        match self.rng.usize(..16) {
            14 | 15 => self.tail_loop(&ty, depth),
            0 => format!("test {} end;", self.expr(&Ty::Bool, depth)),
            1 => format!("({});", self.expr(&ty, depth)),
            2 | 3 => {
                let (value, is_refutable) =
                    (self.ascribed(&ty, depth), self.sometimes(Flavour::Broken, 2));
                format!("let {} = {value} in", self.pattern(&ty, is_refutable))
            }
            4 | 5 => self.recursion(&ty, depth),
            6 => {
                let [even, odd] = ["even", "odd"].map(|stem| self.fresh(stem));
                let (base, arrow) =
                    (self.expr(&ty, depth - 1), Ty::Fun(Ty::Int.into(), ty.into()));
                let types = [self.spell(&arrow), self.spell(&arrow)];
                self.scope.push((even.clone(), arrow));
                format!("let ({even}, {odd}): (Int -> ?, Int -> ?) = (fun n: Int -> if n <= 0 || n > 5 then {base} else {odd}(n - 1), fun n: Int -> {even}(n - 1)) in")
                    .replacen("(Int -> ?, Int -> ?)", &format!("({}, {})", types[0], types[1]).replace("(?,", "(Int -> ?,").replace(", ?)", ", Int -> ?)"), 1)
            }
            7 if self.flavour > Flavour::Complete => {
                let value = self.expr(&ty, depth);
                format!("let {} = {value} in", self.binder(&ty))
            }
            _ => {
                let (value, annotation) = (self.expr(&ty, depth), self.annotation(&ty));
                // A function that is bound to a name in scope would call itself.
                let name = if matches!(ty, Ty::Fun(..)) {
                    self.binder(&ty)
                } else {
                    self.bind(&ty)
                };
                format!("let {name}: {annotation} = {value} in")
            }
        }
    }

    fn recursion(&mut self, ty: &Ty, depth: usize) -> String {
        let (name, base) = (self.fresh("f"), self.expr(ty, depth - 1));
        let (n, below, step) = self.scoped(|this| {
            (this.binder(&Ty::Int), this.binder(ty), this.expr(ty, depth - 1))
        });
        let (result, body) = (
            self.annotation(ty),
            format!(
                "if {n} <= 0 || {n} > 3 then {base} else let {below} = {name}({n} - 1) in {step}"
            ),
        );
        self.scope
            .push((name.clone(), Ty::Fun(Ty::Int.into(), ty.clone().into())));
        match self.rng.usize(..4) {
            0 => format!("let {name}({n}: ‹Int›): {result} = ({body}) in"),
            1 => format!(
                "let {name} = fix {name}: (Int -> {result}) -> fun {n} -> ({body}) in"
            ),
            2 if self.flavour > Flavour::Complete => {
                format!("let {name} = fun {n} -> ({body}) in")
            }
            _ => format!("let {name}: Int -> {result} = fun {n} -> ({body}) in"),
        }
    }

    fn tail_loop(&mut self, ty: &Ty, depth: usize) -> String {
        let (name, types) = (
            self.fresh("f"),
            format!(
                "(Int, {}, {}) -> {}",
                self.spell(ty),
                self.spell(ty),
                self.spell(ty)
            ),
        );
        let definition = self.scoped(|this| {
            let [n, a, b] = [&Ty::Int, ty, ty].map(|ty| this.binder(ty));
            format!(
                "fun ({n}, {a}, {b}) -> if {n} <= 0 then {b} else {name}({n} - 1, {}, {a})",
                this.expr(ty, depth - 1)
            )
        });
        let call = format!(
            "{name}(2, {}, {})",
            self.expr(ty, depth - 1),
            self.expr(ty, depth - 1)
        );
        format!(
            "let {name}: {types} = {definition} in let {} = {call} in",
            self.binder(ty)
        )
    }

    /// For a place that expects no type.
    fn ascribed(&mut self, ty: &Ty, depth: usize) -> String {
        match self.sometimes(Flavour::Gradual, 2) {
            true => format!("({})", self.expr(ty, depth)),
            false => format!("(({}) : {})", self.expr(ty, depth), self.annotation(ty)),
        }
    }

    fn expr(&mut self, ty: &Ty, depth: usize) -> String {
        if self.sometimes(Flavour::Holey, 9) {
            let (name, fill) = (self.fresh("h"), self.expr(ty, depth.min(2)));
            self.fills.push((name.clone(), fill));
            return format!("?{name}");
        }
        let other = self.ty(1);
        if self.sometimes(Flavour::Broken, 14) {
            let wrong = self.expr(&other, depth / 2);
            return match self.rng.usize(..8) {
                0 => "nowhere".into(),
                1 => "undefined".into(),
                2 => format!("{{! {wrong} !}}"),
                3 | 4 => wrong,
                5 | 6 if matches!(ty, Ty::List(_)) => format!("([{wrong}] : ?)"),
                _ => format!("(({wrong}) : ?)"),
            };
        }
        let is_visible = |index: &usize| {
            self.scope[*index + 1..]
                .iter()
                .all(|later| later.0 != self.scope[*index].0)
        };
        let visible: Vec<_> = (0..self.scope.len())
            .filter(is_visible)
            .map(|index| self.scope[index].clone())
            .collect();
        let variable = self
            .rng
            .choice(Vec::from_iter(visible.iter().filter(|bound| bound.1 == *ty)));
        let function =
            self.rng.choice(Vec::from_iter(visible.iter().filter(
                |bound| matches!(&bound.1, Ty::Fun(_, result) if **result == *ty),
            )));
        match (variable, function, self.rng.usize(..10)) {
            (Some(variable), _, roll) if roll < 3 || depth == 0 && roll < 8 => {
                variable.0.clone()
            }
            (_, Some((name, Ty::Fun(parameter, _))), 3..7) if depth > 0 => {
                format!("{name}({})", self.expr(parameter, depth - 1))
            }
            (_, _, 7..) if depth > 0 => {
                format!("({})", self.elimination(ty, &other, depth - 1))
            }
            _ if depth > 0 && self.rng.bool() => self.operation(ty, &other, depth - 1),
            _ => self.introduction(ty, depth.saturating_sub(1)),
        }
    }

    fn function(&mut self, parameter: &Ty, result: &Ty, depth: usize) -> String {
        self.scoped(|this| {
            let (pattern, annotation) =
                (this.pattern(parameter, false), this.annotation(parameter));
            let annotation = if this.sometimes(Flavour::Gradual, 2) {
                String::new()
            } else {
                format!(": {annotation}")
            };
            format!("(fun {pattern}{annotation} -> {})", this.expr(result, depth))
        })
    }

    fn introduction(&mut self, ty: &Ty, depth: usize) -> String {
        match ty {
            Ty::Int if self.rng.usize(..30) == 0 => "9223372036854775807".into(),
            Ty::Int => self.rng.i32(0..4).to_string(),
            Ty::Float => self.pick(&["0.5", "2.0", "1e21", "pi"]).into(),
            Ty::Bool => self.rng.bool().to_string(),
            Ty::Str => self.pick(&["\"a\"", "\"\"", "\"né\""]).into(),
            Ty::Sum if depth > 0 && self.rng.bool() => {
                format!("C({}, {})", self.expr(ty, depth), self.expr(&Ty::Bool, depth))
            }
            Ty::Sum if self.rng.bool() => format!("B({})", self.expr(&Ty::Int, depth)),
            Ty::Sum => "A".into(),
            Ty::List(element) => {
                let least = usize::from(self.flavour == Flavour::Complete);
                format!(
                    "[{}]",
                    Vec::from_iter(
                        (0..self.rng.usize(least..4)).map(|_| self.expr(element, depth))
                    )
                    .join(", ")
                )
            }
            Ty::Pair(left, right) => {
                format!("({}, {})", self.expr(left, depth), self.expr(right, depth))
            }
            Ty::Record(left, right) => {
                format!("(a={}, b={})", self.expr(left, depth), self.expr(right, depth))
            }
            Ty::Fun(parameter, result) => self.function(parameter, result, depth),
        }
    }

    fn operation(&mut self, ty: &Ty, other: &Ty, depth: usize) -> String {
        let infix = |this: &mut Self, operand: &Ty, symbols: &[&str]| {
            format!(
                "({} {} {})",
                this.expr(operand, depth),
                this.pick(symbols),
                this.expr(operand, depth)
            )
        };
        let (others, is_gradual) =
            (Ty::List(other.clone().into()), self.flavour > Flavour::Complete);
        match (ty, self.rng.usize(..8)) {
            (Ty::Int, 0) if self.flavour == Flavour::Broken => infix(self, ty, &["/"]),
            (Ty::Int, 1) if is_gradual => {
                format!("length({})", self.expr(&others, depth))
            }
            (Ty::Int, 2) => format!("int_mod({}, 3)", self.expr(ty, depth)),
            (Ty::Int, 3) => format!("(-{})", self.ascribed(ty, depth)),
            (Ty::Int, 4) => self
                .pick(&[
                    "int_of_nat(use Nat in 2 * 3)",
                    "int_of_sint(use SInt in 7 - 9)",
                    "string_length(\"né\")",
                ])
                .into(),
            (Ty::Int, _) => infix(self, ty, &["+", "-", "*"]),
            (Ty::Float, 0) => format!("float_of_int({})", self.expr(&Ty::Int, depth)),
            (Ty::Float, _) => infix(self, ty, &["+.", "*.", "-."]),
            (Ty::Bool, 0) => format!("(!{})", self.expr(ty, depth)),
            (Ty::Bool, 1 | 2) => infix(self, ty, &["&&", "||"]),
            (Ty::Bool, 3) => infix(self, &Ty::Float, &["<.", "==.", "!=."]),
            (Ty::Bool, 4 | 5) if !self.has_function(other) => format!(
                "({} {} {})",
                self.ascribed(other, depth),
                self.pick(&["==", "!="]),
                self.ascribed(other, depth)
            ),
            (Ty::Bool, _) => infix(self, &Ty::Int, &["<", "<=", "=="]),
            (Ty::Str, 0..3) => format!("string_of_int({})", self.expr(&Ty::Int, depth)),
            (Ty::Str, _) => infix(self, ty, &["++"]),
            (Ty::List(element), 0 | 1) if is_gradual => format!(
                "map({}, {})",
                self.expr(&others, depth),
                self.function(other, element, depth)
            ),
            (Ty::List(element), 2) if is_gradual => format!(
                "filter({}, {})",
                self.expr(ty, depth),
                self.function(element, &Ty::Bool, depth)
            ),
            (Ty::List(_), 3) if is_gradual => {
                format!("reverse({})", self.expr(ty, depth))
            }
            (Ty::List(element), 4) => format!(
                "{}.a",
                self.ascribed(
                    &Ty::List(Ty::Record(element.clone(), other.clone().into()).into()),
                    depth
                )
            ),
            (Ty::List(element), 5 | 6) => {
                format!("({} :: {})", self.expr(element, depth), self.expr(ty, depth))
            }
            (Ty::List(_), _) => infix(self, ty, &["@"]),
            (Ty::Record(left, right), _) => format!(
                "((a={}) ... (b={}))",
                self.ascribed(left, depth),
                self.ascribed(right, depth)
            ),
            (Ty::Fun(parameter, result), _) => format!(
                "{}(_, {})",
                self.function(
                    &Ty::Pair(parameter.clone(), other.clone().into()),
                    result,
                    depth
                ),
                self.expr(other, depth)
            ),
            _ => self.introduction(ty, depth),
        }
    }

    fn has_function(&self, ty: &Ty) -> bool {
        match ty {
            _ if self.flavour == Flavour::Broken => false,
            Ty::Fun(..) => true,
            Ty::List(element) => self.has_function(element),
            Ty::Pair(left, right) | Ty::Record(left, right) => {
                self.has_function(left) || self.has_function(right)
            }
            _ => false,
        }
    }

    fn elimination(&mut self, ty: &Ty, other: &Ty, depth: usize) -> String {
        match self.rng.usize(..17) {
            0..3 => format!(
                "if {} then {} else {}",
                self.expr(&Ty::Bool, depth),
                self.expr(ty, depth),
                self.expr(ty, depth)
            ),
            3..6 => self.scoped(|this| {
                format!("{} {}", this.statement(depth + 1), this.expr(ty, depth))
            }),
            6 => {
                let [left, right] = [(); 2].map(|()| self.expr(&Ty::Int, 0));
                format!(
                    "case (({left}, {right}) : (Int, Int)) | (1, 2) => {} | _ => {} end",
                    self.expr(ty, depth),
                    self.expr(ty, depth)
                )
            }
            7..9 => {
                let scrutinee = self.ascribed(other, depth);
                let rule = |this: &mut Self, is_refutable| {
                    this.scoped(|this| {
                        format!(
                            " | {} => {}",
                            this.pattern(other, is_refutable),
                            this.expr(ty, depth)
                        )
                    })
                };
                let is_partial = self.sometimes(Flavour::Broken, 3);
                format!(
                    "case {scrutinee}{}{} end",
                    rule(self, true),
                    rule(self, is_partial)
                )
            }
            9 => format!(
                "{}({})",
                self.ascribed(&Ty::Fun(other.clone().into(), ty.clone().into()), depth),
                self.expr(other, depth)
            ),
            10 => format!(
                "{} |> {}",
                self.expr(other, depth),
                self.function(other, ty, depth)
            ),
            11 => format!(
                "{}.b",
                self.ascribed(
                    &Ty::Record(other.clone().into(), ty.clone().into()),
                    depth
                )
            ),
            12 => {
                let function = if self.sometimes(Flavour::Gradual, 2) {
                    "((typfun a -> fun x -> x) : (poly a -> a -> a))"
                } else {
                    "(typfun a -> fun x: a -> x)"
                };
                let function = if self.sometimes(Flavour::Gradual, 3) {
                    format!("({function} : ?)")
                } else {
                    function.into()
                };
                format!("{function}@<{}>({})", self.spell(ty), self.expr(ty, depth))
            }
            13 => {
                format!(
                    "module M = {{ let m = {}; let k = m }} in M.k",
                    self.ascribed(ty, depth)
                )
            }
            14 if self.flavour > Flavour::Complete => {
                format!(
                    "fold_left({}, {}, {})",
                    self.expr(&Ty::List(other.clone().into()), depth),
                    self.function(
                        &Ty::Pair(ty.clone().into(), other.clone().into()),
                        ty,
                        depth
                    ),
                    self.expr(ty, depth)
                )
            }
            15 if self.flavour > Flavour::Complete => {
                format!("hide $e + 1 in {}", self.expr(ty, depth))
            }
            _ => format!("^^probe({})", self.expr(ty, depth)),
        }
    }
}
