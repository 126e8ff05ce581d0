//! Forms that bind variables. Each is put into the hole as text, and the hole inside it is searched.

use filbert_statics::{Type, TypeKind, Variant};

use super::scope::{Scope, Variable};
use crate::document::VariantPattern;

pub(super) const INNER_HOLE: &str = "?sketch_hole";
const SUBJECTS: usize = 3;
/// A `case` with more rules leaves too many of them to guess.
const MOST_RULES: usize = 3;

#[derive(Clone, Default)]
pub(super) struct Sketch {
    before: String,
    after: String,
    pub cost: u32,
    /// Whether it decides anything. If it only names things, another sketch may go inside it.
    pub is_final: bool,
}

impl Sketch {
    fn naming(cost: u32, before: String) -> Self {
        Self { before, cost, ..Self::default() }
    }

    fn deciding(cost: u32, before: String, after: &str) -> Self {
        Self { before, after: after.into(), cost, is_final: true }
    }

    /// How many rounds its search lags. It starts early, since its first rounds are small.
    pub fn delay(&self) -> u32 {
        self.cost.min(3)
    }

    pub fn around(&self, inner: &str) -> String {
        format!("{}{inner}{}", self.before, self.after)
    }

    pub fn inside(self, outer: &Self) -> Self {
        Self {
            before: format!("{}{}", outer.before, self.before),
            after: self.after + &outer.after,
            cost: self.cost + outer.cost,
            ..self
        }
    }
}

/// The function that is wanted, or ways to take apart each variable that nothing has taken apart yet.
pub(super) fn sketches(scope: &Scope) -> Vec<Sketch> {
    if let TypeKind::Arrow(parameter, _) = scope.goal.kind() {
        return vec![Sketch::naming(
            1,
            format!("fun {} -> ", scope.names.clone().pattern(parameter)),
        )];
    }
    let is_whole = |variable: &&Variable| {
        variable.is_local
            && (!scope.is_in_branch
                || variable.is_spare && !scope.substructures.contains(&variable.name))
    };
    scope
        .variables
        .iter()
        .filter(is_whole)
        .take(SUBJECTS)
        .flat_map(|subject| of_subject(scope, subject))
        .collect()
}

fn of_subject(scope: &Scope, subject: &Variable) -> Vec<Sketch> {
    let (name, mut names, bases) =
        (subject.name, scope.names.clone(), bases(scope, subject));
    let mut all = Vec::new();
    match subject.ty.unroll().kind() {
        TypeKind::Tuple(labels, fields) if labels.is_plain() && fields.len() > 1 => {
            all.push(Sketch::naming(
                2,
                format!("let {} = {name} in ", names.pattern(&subject.ty)),
            ));
        }
        TypeKind::List(element) => {
            let is_plain_tuple =
                matches!(element.kind(), TypeKind::Tuple(labels, _) if labels.is_plain());
            let x = if is_plain_tuple {
                names.pattern(element)
            } else {
                names.fresh("x").to_string()
            };
            let [rest, acc] = ["rest", "acc"].map(|stem| names.fresh(stem));
            for base in &bases {
                if !scope.is_in_branch {
                    let step = format!("fold_left({name}, fun ({acc}, {x}) -> ");
                    all.push(Sketch::deciding(6, step, &format!(", {base})")));
                }
                all.push(Sketch::deciding(
                    6,
                    format!("case {name} | [] => {base} | {x} :: {rest} => "),
                    " end",
                ));
            }
            let traversals = [
                ("map", matches!(scope.goal.kind(), TypeKind::List(_))),
                ("filter", scope.goal == subject.ty),
            ];
            for (function, _) in
                traversals.iter().filter(|(_, fits)| *fits && !scope.is_in_branch)
            {
                all.push(Sketch::deciding(
                    4,
                    format!("{function}({name}, fun {x} -> "),
                    ")",
                ));
            }
        }
        TypeKind::Sum { variants, open: false } if variants.len() <= MOST_RULES => {
            all.extend(cases(scope, subject, variants, &bases));
        }
        _ if subject.ty == Type::int() && subject.is_parameter => {
            let guard = |base| {
                Sketch::deciding(7, format!("if {name} == 0 then {base} else "), "")
            };
            all.extend(bases.iter().map(guard));
        }
        _ => {}
    }
    all
}

/// The constructor with the most in it gets the hole. The others get a base, or else what they hold.
fn cases(
    scope: &Scope,
    subject: &Variable,
    variants: &[Variant],
    bases: &[String],
) -> Vec<Sketch> {
    let width = |variant: &&Variant| {
        variant
            .payload
            .as_ref()
            .map(|ty| ty.fields().map_or(1, |fields| fields.len()))
    };
    let Some(widest) = variants.iter().max_by_key(width) else { return Vec::new() };
    let pattern = |variant: &Variant| scope.names.clone().variant(variant);
    let mut rules = vec![String::new()];
    for variant in variants.iter().filter(|variant| variant.name != widest.name) {
        let VariantPattern { text: pattern, variables: parts } = pattern(variant);
        let held = parts.zip(variant.payload.as_ref()).and_then(|(part, ty)| match scope
            .goal
            .kind()
        {
            TypeKind::List(element) if element == ty => Some(format!("[{part}]")),
            _ => (scope.goal == *ty).then_some(part),
        });
        let bodies = || held.iter().chain(bases);
        rules = rules
            .iter()
            .flat_map(|rules| {
                bodies()
                    .map(|body| format!("{rules} | {pattern} => {body}"))
                    .collect::<Vec<_>>()
            })
            .collect();
    }
    let sketch = |rules| {
        Sketch::deciding(
            5,
            format!("case {}{rules} | {} => ", subject.name, pattern(widest).text),
            " end",
        )
    };
    rules.iter().map(sketch).collect()
}

/// What a recursion on the subject may start from.
fn bases(scope: &Scope, subject: &Variable) -> Vec<String> {
    let goal = &scope.goal;
    let neutrals: &[_] = match goal.kind() {
        TypeKind::List(_) => &["[]"],
        TypeKind::Bool => &["true", "false"],
        TypeKind::String => &["\"\""],
        _ if *goal == Type::int() => &["0", "1"],
        _ if *goal == Type::float() => &["0.0"],
        _ => &[],
    };
    let variants = goal.variants().into_iter().flat_map(|(variants, _)| variants);
    let constructors = variants
        .filter(|variant| variant.payload.is_none())
        .map(|variant| variant.name);
    let variables = scope.variables.iter().filter(|other| {
        other.is_local && other.ty == *goal && other.name != subject.name
    });
    let names = constructors
        .take(SUBJECTS)
        .chain(variables.take(SUBJECTS).map(|other| other.name));
    neutrals
        .iter()
        .map(|base| base.to_string())
        .chain(names.map(|name| name.to_string()))
        .collect()
}
