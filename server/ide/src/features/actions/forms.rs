//! A pattern for each form that the values of a type can have.
//!
//! A list has the forms `[]` and `x :: rest`. A pair of Booleans has one form,
//! `(b, b2)`, or four if its fields are split too.

use filbert_statics::{Type, TypeKind};
use filbert_syntax::{Name, spell_label};

use crate::document::{FreshNames, LocatedExpr};

/// Into how many patterns a tuple is split at most. Their number multiplies
/// with each field, and more would not fit on a screen.
const MAX_TUPLE_PATTERNS: usize = 32;

/// How many tuples deep the fields are split. A recursive type has no bottom.
const MAX_TUPLE_DEPTH: usize = 3;

/// What becomes of the fields of a tuple.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fields {
    /// Each gets a variable.
    Named,
    /// Each is split into its own forms, if it has any.
    Split,
}

/// A pattern, with the names that are taken once it is written.
#[derive(Clone)]
struct Pattern {
    text: String,
    names: FreshNames,
}

/// One pattern for each form of a type, with variables that hide nothing at
/// `expr`. A type such as `Int` cannot be split.
pub(super) fn patterns_for(
    expr: LocatedExpr,
    ty: &Type,
    fields: Fields,
) -> Option<Vec<String>> {
    let depth = if fields == Fields::Split { MAX_TUPLE_DEPTH } else { 0 };
    let patterns = split(&FreshNames::at(expr), ty, depth)?;
    Some(patterns.into_iter().map(|pattern| pattern.text).collect())
}

/// The patterns for a type, in which fields are split `depth` tuples deep.
fn split(names: &FreshNames, ty: &Type, depth: usize) -> Option<Vec<Pattern>> {
    let fixed = |text: &str| Pattern::written(names, |_| text.into());
    let unrolled = ty.unroll();
    match unrolled.kind() {
        TypeKind::Bool => Some(vec![fixed("true"), fixed("false")]),
        TypeKind::List(element) => {
            Some(vec![fixed("[]"), Pattern::written(names, |names| cons(names, element))])
        }
        TypeKind::Tuple(..) if depth > 0 => {
            Some(split_tuple(names, &unrolled.fields()?, depth - 1))
        }
        TypeKind::Tuple(_, fields) if fields.len() > 1 => {
            Some(vec![Pattern::written(names, |names| names.pattern(ty))])
        }
        TypeKind::Sum { variants, open } => {
            // Each rule is a scope of its own, so its names start afresh.
            let mut patterns: Vec<_> = variants
                .iter()
                .map(|variant| {
                    Pattern::written(names, |names| names.variant(variant).text)
                })
                .collect();

            // An open sum may have variants besides those that it lists.
            if *open {
                patterns.push(fixed("_"));
            }
            Some(patterns)
        }
        _ => None,
    }
}

/// The pattern for a list that is not empty.
fn cons(names: &mut FreshNames, element: &Type) -> String {
    let head = match element.alias() {
        Some(_) => names.for_type(None, element),
        None => names.fresh("x"),
    };
    format!("{head} :: {}", names.fresh("rest"))
}

/// A pattern for each way of choosing a form for every field. A field that has
/// no forms, or would make too many patterns, gets a variable.
fn split_tuple(
    names: &FreshNames,
    fields: &[(Option<Name>, Type)],
    depth: usize,
) -> Vec<Pattern> {
    let mut patterns = vec![Pattern::written(names, |_| "(".into())];
    for (index, (label, ty)) in fields.iter().enumerate() {
        let lead = match label {
            _ if index > 0 => ", ".into(),
            // Only its label tells a tuple of one field from that field.
            Some(label) if fields.len() == 1 => format!("{}=", spell_label(*label)),
            _ => String::new(),
        };
        let room = MAX_TUPLE_PATTERNS / patterns.len().max(1);

        let mut longer = Vec::new();
        for start in &patterns {
            let variable =
                |names: &mut FreshNames| names.for_type(*label, ty).to_string();
            let forms = split(&start.names, ty, depth)
                .filter(|forms| forms.len() <= room)
                .unwrap_or_else(|| vec![Pattern::written(&start.names, variable)]);
            for Pattern { text, names } in forms {
                longer
                    .push(Pattern { text: format!("{}{lead}{text}", start.text), names });
            }
        }
        patterns = longer;
    }
    for pattern in &mut patterns {
        pattern.text.push(')');
    }
    patterns
}

impl Pattern {
    /// The pattern that `write` spells, with names that are not among `taken`.
    fn written(
        taken: &FreshNames,
        write: impl FnOnce(&mut FreshNames) -> String,
    ) -> Self {
        let mut names = taken.clone();
        Self { text: write(&mut names), names }
    }
}
