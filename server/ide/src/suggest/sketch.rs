//! Forms that bind variables, or that guess how a recursion ends.
//!
//! A *sketch* is text with one hole in it. It is put into the user's hole, the
//! program is run, and the inner hole is searched like any other. Its instances
//! then have real values for the new variables. With `xs: [Int]` in scope and
//! `Int` as the goal, two of the sketches are:
//!
//! ```text
//! case xs | [] => 0 | x :: rest => ? end
//! fold_left(xs, fun (acc, x) -> ?, 1)
//! ```
//!
//! Only one hole is ever searched, so the other places get a guess, called a
//! *base*. There is one sketch for each guess. A sketch whose guess fails a
//! test by itself is dropped without being searched.

use filbert_statics::{Type, TypeKind, Variant};

use super::{
    costs::{self, Cost},
    surroundings::{SampledVariable, Surroundings},
};
use crate::document::VariantPattern;

/// The name of the hole in a sketch, by which it is found after checking.
pub(super) const INNER_HOLE_NAME: &str = "sketch_hole";

/// The most rounds by which the search in a sketch lags. That is less than most
/// sketches cost, since the first rounds of a search are small.
const MAX_DELAY: Cost = 3;

/// How many of the nearest variables become *subjects*, which sketches take
/// apart. Each brings several sketches, and each sketch a whole search.
const MAX_SUBJECTS: usize = 3;

/// The most constructors, and the most variables, that are tried as a base.
/// Each makes another copy of every sketch that has a base.
const MAX_NAMED_BASES: usize = 3;

/// The most rules in a `case`. With more, too many of them must be guessed.
const MAX_RULES: usize = 3;

/// The text around a hole. The default, no text, stands for the user's own
/// hole.
#[derive(Default)]
pub(super) struct Sketch {
    before: String,
    after: String,
    /// What the sketch adds to the cost of a fill.
    pub cost: Cost,
    /// Whether the sketch branches or loops. Another sketch may go only inside
    /// one that does not, which keeps their number small.
    is_deciding: bool,
}

impl Sketch {
    /// A sketch that only binds names, and ends with its hole.
    fn naming(cost: Cost, before: String) -> Self {
        Self {
            before,
            after: String::new(),
            cost,
            is_deciding: false,
        }
    }

    /// A sketch that branches or loops.
    fn deciding(cost: Cost, before: String, after: &str) -> Self {
        Self {
            before,
            after: after.into(),
            cost,
            is_deciding: true,
        }
    }

    /// By how many rounds the search in this sketch lags behind the search of
    /// the user's own hole.
    pub fn delay(&self) -> Cost {
        self.cost.min(MAX_DELAY)
    }

    /// The sketch's text, with `inner` in its hole.
    pub fn around(&self, inner: &str) -> String {
        format!("{}{inner}{}", self.before, self.after)
    }

    /// The sketch's text, with its hole called [`INNER_HOLE_NAME`].
    pub fn around_inner_hole(&self) -> String {
        self.around(&format!("?{INNER_HOLE_NAME}"))
    }

    /// The sketch that results from putting this one into the hole of `outer`.
    fn inside(self, outer: &Self) -> Self {
        Self {
            before: format!("{}{}", outer.before, self.before),
            after: self.after + &outer.after,
            cost: self.cost + outer.cost,
            is_deciding: self.is_deciding,
        }
    }
}

/// The sketches that could go into the hole of `outer`, each with `outer`
/// around it. `surroundings` are those of that hole.
pub(super) fn sketches_inside(
    outer: &Sketch,
    surroundings: &Surroundings,
) -> Vec<Sketch> {
    if outer.is_deciding {
        return Vec::new();
    }

    // A function is first given its parameter. Taking things apart can wait for
    // the hole in its body.
    if let TypeKind::Arrow(parameter, _) = surroundings.goal.kind() {
        let pattern = surroundings.names.clone().pattern(parameter);
        let sketch = Sketch::naming(costs::FUNCTION_SKETCH, format!("fun {pattern} -> "));
        return vec![sketch.inside(outer)];
    }

    surroundings
        .local_variables()
        .filter(|variable| is_worth_taking_apart(variable, surroundings))
        .take(MAX_SUBJECTS)
        .flat_map(|subject| taking_apart(subject, surroundings))
        .map(|sketch| sketch.inside(outer))
        .collect()
}

/// Whether a local variable should be the subject of sketches. Inside a branch,
/// one that is used has probably been taken apart already, and a substructure
/// is there to be recursed on.
fn is_worth_taking_apart(
    variable: &SampledVariable,
    surroundings: &Surroundings,
) -> bool {
    !surroundings.is_in_branch
        || (variable.is_unused && !surroundings.substructures.contains(&variable.name))
}

/// The sketches that take one variable, the subject, apart.
fn taking_apart(subject: &SampledVariable, surroundings: &Surroundings) -> Vec<Sketch> {
    let name = subject.name;
    match subject.ty.unroll().kind() {
        // Labelled fields need no sketch: the grammar can project them.
        TypeKind::Tuple(labels, fields) if labels.is_plain() && fields.len() > 1 => {
            let pattern = surroundings.names.clone().pattern(&subject.ty);
            let before = format!("let {pattern} = {name} in ");
            vec![Sketch::naming(costs::UNPACKING_SKETCH, before)]
        }
        TypeKind::List(element) => list_sketches(subject, element, surroundings),
        TypeKind::Sum { variants, open: false } if variants.len() <= MAX_RULES => {
            sum_sketches(subject, variants, surroundings)
        }

        // A recursion on a number needs a parameter to count down.
        _ if subject.ty == Type::int() && subject.is_parameter => {
            let zero_test = |base| {
                let before = format!("if {name} == 0 then {base} else ");
                Sketch::deciding(costs::ZERO_TEST_SKETCH, before, "")
            };
            bases(subject, surroundings).into_iter().map(zero_test).collect()
        }
        _ => Vec::new(),
    }
}

/// The sketches for a list: a fold and a `case` for each base, then `map` and
/// `filter` where their types fit.
fn list_sketches(
    subject: &SampledVariable,
    element: &Type,
    surroundings: &Surroundings,
) -> Vec<Sketch> {
    let list = subject.name;
    let mut names = surroundings.names.clone();
    let x = match element.kind() {
        TypeKind::Tuple(labels, _) if labels.is_plain() => names.pattern(element),
        _ => names.fresh("x").to_string(),
    };
    let rest = names.fresh("rest");
    let acc = names.fresh("acc");

    // A hole inside a branch is most likely one step of the user's own
    // recursion, where a second loop is seldom wanted.
    let may_loop = !surroundings.is_in_branch;

    let mut sketches = Vec::new();
    for base in bases(subject, surroundings) {
        let cost = costs::LIST_RECURSION_SKETCH;
        if may_loop {
            let before = format!("fold_left({list}, fun ({acc}, {x}) -> ");
            sketches.push(Sketch::deciding(cost, before, &format!(", {base})")));
        }
        let before = format!("case {list} | [] => {base} | {x} :: {rest} => ");
        sketches.push(Sketch::deciding(cost, before, " end"));
    }

    if may_loop && matches!(surroundings.goal.kind(), TypeKind::List(_)) {
        let before = format!("map({list}, fun {x} -> ");
        sketches.push(Sketch::deciding(costs::TRAVERSAL_SKETCH, before, ")"));
    }
    if may_loop && surroundings.goal == subject.ty {
        let before = format!("filter({list}, fun {x} -> ");
        sketches.push(Sketch::deciding(costs::TRAVERSAL_SKETCH, before, ")"));
    }
    sketches
}

/// The `case`s on a sum. The variant with the most fields gets the hole, and
/// there is a sketch for each combination of guesses for the others.
fn sum_sketches(
    subject: &SampledVariable,
    variants: &[Variant],
    surroundings: &Surroundings,
) -> Vec<Sketch> {
    let Some(widest) = variants.iter().max_by_key(|variant| field_count(variant)) else {
        return Vec::new();
    };
    let bases = bases(subject, surroundings);

    // Each of these is the text of the `case` so far, with one set of guesses.
    let mut beginnings = vec![format!("case {}", subject.name)];
    for variant in variants.iter().filter(|variant| variant.name != widest.name) {
        let VariantPattern { text: pattern, variables } =
            surroundings.names.clone().variant(variant);
        let payload = variables
            .and_then(|bound| payload_as_goal(variant, bound, &surroundings.goal));

        let mut longer = Vec::new();
        for beginning in &beginnings {
            for body in payload.iter().chain(&bases) {
                longer.push(format!("{beginning} | {pattern} => {body}"));
            }
        }
        beginnings = longer;
    }

    let pattern = surroundings.names.clone().variant(widest).text;
    let finish = |beginning| {
        let before = format!("{beginning} | {pattern} => ");
        Sketch::deciding(costs::SUM_CASE_SKETCH, before, " end")
    };
    beginnings.into_iter().map(finish).collect()
}

/// How many fields a variant's payload has, if it has one.
fn field_count(variant: &Variant) -> Option<usize> {
    let payload = variant.payload.as_ref()?;
    Some(payload.fields().map_or(1, |fields| fields.len()))
}

/// The body of a rule that just gives the variant's payload, as it is or in a
/// list, if that has the goal's type. `bound` is the text that names it.
fn payload_as_goal(variant: &Variant, bound: String, goal: &Type) -> Option<String> {
    let payload = variant.payload.as_ref()?;
    match goal.kind() {
        TypeKind::List(element) if element == payload => Some(format!("[{bound}]")),
        _ if goal == payload => Some(bound),
        _ => None,
    }
}

/// The guesses for what a recursion on the subject gives at its end: the
/// neutral values of the goal's type, and other variables of that type.
fn bases(subject: &SampledVariable, surroundings: &Surroundings) -> Vec<String> {
    let goal = &surroundings.goal;
    let neutral_values: &[&str] = match goal.kind() {
        TypeKind::List(_) => &["[]"],
        TypeKind::Bool => &["true", "false"],
        TypeKind::String => &["\"\""],
        _ if *goal == Type::int() => &["0", "1"],
        _ if *goal == Type::float() => &["0.0"],
        _ => &[],
    };
    let mut bases: Vec<String> = neutral_values.iter().map(|&text| text.into()).collect();

    if let Some((variants, _)) = goal.variants() {
        let bare = variants.iter().filter(|variant| variant.payload.is_none());
        bases.extend(bare.take(MAX_NAMED_BASES).map(|variant| variant.name.to_string()));
    }

    let others = surroundings
        .local_variables()
        .filter(|other| other.ty == *goal && other.name != subject.name);
    bases.extend(others.take(MAX_NAMED_BASES).map(|other| other.name.to_string()));
    bases
}
