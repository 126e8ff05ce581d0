//! The names, patterns and holes that fills are written with.

use filbert_statics::{Type, Variant};
use filbert_syntax::{Name, spell_label};

use crate::document::LocatedExpr;

/// Makes up names that hide nothing in scope.
#[derive(Clone)]
pub(crate) struct FreshNames(Vec<Name>);

/// The pattern that matches one variant of a sum type.
pub(crate) struct VariantPattern {
    /// The whole pattern, such as `Node(left, right)`.
    pub text: String,
    /// The variables between its brackets, if the variant has a payload.
    pub variables: Option<String>,
}

impl FreshNames {
    pub fn at(place: LocatedExpr) -> Self {
        Self(place.scope().map(|entry| entry.name).collect())
    }

    pub fn fresh(&mut self, stem: &str) -> Name {
        let numbered = (2..).map(|n| format!("{stem}{n}"));
        let mut names = [stem.to_string()]
            .into_iter()
            .chain(numbered)
            .map(|name| Name::new(&name));
        let name = names
            .find(|name| name.is_spellable() && !self.0.contains(name))
            .expect("there are names without end");
        self.0.push(name);
        name
    }

    /// A name that suggests a value of this type.
    pub fn for_type(&mut self, label: Option<Name>, ty: &Type) -> Name {
        use filbert_statics::TypeKind::*;
        let stem =
            match (label.or(ty.alias()).filter(|name| name.is_spellable()), ty.kind()) {
                (Some(name), _) => name.as_str().to_lowercase(),
                (_, Number(filbert_statics::Number::Float)) => "x".into(),
                (_, Number(_)) => "n".into(),
                (_, Bool) => "b".into(),
                (_, String) => "s".into(),
                (_, List(_)) => "xs".into(),
                (_, Arrow(..)) => "f".into(),
                _ => "x".into(),
            };
        self.fresh(if Name::new(&stem).is_capitalized() { "x" } else { &stem })
    }

    /// A constructor's pattern, and the variables between its brackets if it has a payload.
    pub fn variant(&mut self, variant: &Variant) -> VariantPattern {
        let Some(payload) = &variant.payload else {
            return VariantPattern { text: variant.name.to_string(), variables: None };
        };
        let parts = self.pattern(payload).trim_matches(['(', ')']).to_string();
        VariantPattern {
            text: format!("{}({parts})", variant.name),
            variables: Some(parts),
        }
    }

    /// A pattern with a fresh variable for each field of a tuple, or for the whole of anything else.
    pub fn pattern(&mut self, ty: &Type) -> String {
        match ty.fields().filter(|fields| fields.len() != 1) {
            Some(fields) => format!(
                "({})",
                fields
                    .iter()
                    .map(|(label, ty)| self.for_type(*label, ty).to_string())
                    .collect::<Vec<_>>()
                    .join(", ")
            ),
            None => self.for_type(None, ty).to_string(),
        }
    }
}

/// `(?, ?)` for a pair, and `(?)` for what is no tuple.
pub(crate) fn holes_for(ty: &Type) -> String {
    let field = |(label, _): &(Option<Name>, Type)| {
        label.map_or("?".into(), |label| format!("{}=?", spell_label(label)))
    };
    let fields = ty.fields().filter(|fields| !matches!(fields.as_slice(), [(None, _)]));
    format!(
        "({})",
        fields.map_or("?".into(), |fields| fields
            .iter()
            .map(field)
            .collect::<Vec<_>>()
            .join(", "))
    )
}
