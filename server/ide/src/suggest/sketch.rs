//! Forms that bind variables. Each is put into the hole as text, and the hole inside it is searched.

use filbert_statics::{Type, TypeKind};

use super::scope::Scope;

pub(super) const INNER_HOLE: &str = "?sketch_hole";

#[derive(Clone, Default)]
pub(super) struct Sketch {
    before: String,
    after: String,
    pub cost: u32,
}

impl Sketch {
    pub fn around(&self, inner: &str) -> String {
        format!("{}{inner}{}", self.before, self.after)
    }
}

/// Ways to take apart each list or number that nothing has taken apart yet.
pub(super) fn sketches(scope: &Scope) -> Vec<Sketch> {
    let fresh = |stem: &str| {
        (1..)
            .map(|n| if n == 1 { stem.into() } else { format!("{stem}{n}") })
            .find(|name| scope.taken.iter().all(|taken| taken.as_str() != name))
            .unwrap_or_default()
    };
    let [x, rest, acc] = ["x", "rest", "acc"].map(fresh);
    let mut all = Vec::new();
    let mut add = |cost, before: String, after: String| all.push(Sketch { before, after, cost });
    let subjects =
        scope.variables.iter().filter(|variable| variable.is_local && !scope.is_in_branch).take(3);
    let mut bases: Vec<_> = neutrals(&scope.goal).iter().map(|base| base.to_string()).collect();
    bases.extend(
        subjects
            .clone()
            .filter(|variable| variable.ty == scope.goal)
            .map(|variable| variable.name.to_string()),
    );
    for variable in subjects {
        let name = variable.name;
        let bases = bases.iter().filter(|base| *base != name.as_str());
        match variable.ty.kind() {
            TypeKind::List(_) => {
                if matches!(scope.goal.kind(), TypeKind::List(_)) {
                    add(4, format!("map({name}, fun {x} -> "), ")".into());
                }
                if scope.goal == variable.ty {
                    add(4, format!("filter({name}, fun {x} -> "), ")".into());
                }
                for base in bases {
                    add(6, format!("fold_left({name}, fun ({acc}, {x}) -> "), format!(", {base})"));
                    add(
                        6,
                        format!("case {name} | [] => {base} | {x} :: {rest} => "),
                        " end".into(),
                    );
                }
            }
            _ if variable.ty == Type::int() && !scope.recursions.is_empty() => {
                bases.for_each(|base| {
                    add(7, format!("if {name} == 0 then {base} else "), String::new())
                });
            }
            _ => {}
        }
    }
    all
}

/// What a recursion of this type usually starts from.
fn neutrals(ty: &Type) -> &'static [&'static str] {
    match ty.kind() {
        TypeKind::List(_) => &["[]"],
        TypeKind::Bool => &["true", "false"],
        TypeKind::String => &["\"\""],
        _ if *ty == Type::int() => &["0", "1"],
        _ if *ty == Type::float() => &["0.0"],
        _ => &[],
    }
}
