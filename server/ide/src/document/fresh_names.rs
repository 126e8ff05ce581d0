//! The names, patterns and holes that fills are written with.
//!
//! A fill such as `fun (n, xs) -> ?` binds names of its own. Each is chosen to
//! suggest its type, and to hide nothing that is in scope.

use filbert_statics::{Number, Type, TypeKind, Variant};
use filbert_syntax::{Name, spell_label};

use super::located::LocatedExpr;

/// Makes up names that hide nothing in scope, and that differ from one another.
#[derive(Clone)]
pub(crate) struct FreshNames {
    taken: Vec<Name>,
}

/// The pattern that matches one variant of a sum type.
pub(crate) struct VariantPattern {
    /// The whole pattern, such as `Node(left, right)`.
    pub text: String,
    /// The variables between its brackets, if the variant has a payload.
    pub variables: Option<String>,
}

impl FreshNames {
    /// Starts with the names in scope at an expression as taken.
    pub fn at(expr: LocatedExpr) -> Self {
        Self {
            taken: expr.scope().map(|entry| entry.name).collect(),
        }
    }

    /// Takes the first free name of `stem`, `stem2`, `stem3` and so on.
    pub fn fresh(&mut self, stem: &str) -> Name {
        let mut name = Name::new(stem);
        let mut number = 2;
        // A keyword is not spellable, so it gets a number too.
        while !name.is_spellable() || self.taken.contains(&name) {
            name = Name::new(&format!("{stem}{number}"));
            number += 1;
        }
        self.taken.push(name);
        name
    }

    /// Takes a name for a value: after the label of its field, or else after
    /// its type's alias, or else the customary one for its type.
    pub fn for_type(&mut self, label: Option<Name>, ty: &Type) -> Name {
        let given = label.or(ty.alias()).filter(|name| name.is_spellable());
        let Some(given) = given else { return self.fresh(customary_name(ty)) };

        // Some capitals have no lower case, and would make a constructor.
        let stem = given.as_str().to_lowercase();
        self.fresh(if Name::new(&stem).is_capitalized() { "x" } else { &stem })
    }

    /// A pattern with a fresh variable for each field of a tuple, or one for
    /// the whole of any other type.
    pub fn pattern(&mut self, ty: &Type) -> String {
        let Some(fields) = ty.fields().filter(|fields| fields.len() != 1) else {
            return self.for_type(None, ty).to_string();
        };
        let variables: Vec<_> = fields
            .iter()
            .map(|(label, ty)| self.for_type(*label, ty).to_string())
            .collect();
        format!("({})", variables.join(", "))
    }

    /// The pattern for a variant, with fresh variables for its payload.
    pub fn variant(&mut self, variant: &Variant) -> VariantPattern {
        let Some(payload) = &variant.payload else {
            return VariantPattern { text: variant.name.to_string(), variables: None };
        };
        let variables = self.pattern(payload).trim_matches(['(', ')']).to_string();
        VariantPattern {
            text: format!("{}({variables})", variant.name),
            variables: Some(variables),
        }
    }
}

/// The name that a programmer would give to a value of a type.
fn customary_name(ty: &Type) -> &'static str {
    match ty.kind() {
        TypeKind::Number(Number::Float) => "x",
        TypeKind::Number(_) => "n",
        TypeKind::Bool => "b",
        TypeKind::String => "s",
        TypeKind::List(_) => "xs",
        TypeKind::Arrow(..) => "f",
        _ => "x",
    }
}

/// A bracketed value of a type that is all holes: `(?, ?)` for a pair,
/// `(x=?, y=?)` for a labeled one, and `(?)` for what is no tuple.
pub(crate) fn holes_for(ty: &Type) -> String {
    let Some(fields) = ty.fields() else { return "(?)".into() };
    let holes: Vec<_> = fields
        .iter()
        .map(|(label, _)| match label {
            Some(label) => format!("{}=?", spell_label(*label)),
            None => "?".into(),
        })
        .collect();
    format!("({})", holes.join(", "))
}
