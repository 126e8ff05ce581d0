//! Static errors and warnings as data, and their wording.

use filbert_syntax::{Name, TextRange, spell_label};

use crate::{Namespace, Number, Type, TypeKind};

#[derive(Clone, Debug)]
pub struct Problem {
    pub range: TextRange,
    pub kind: ProblemKind,
}

#[derive(Clone, Debug)]
pub enum ProblemKind {
    Mismatch {
        expected: Type,
        found: Type,
    },
    PatternMismatch {
        expected: Type,
        found: Type,
    },
    BranchesDisagree(Type, Type),
    ElementsDisagree(Type, Type),
    Unbound(Namespace, Name),
    Unsupported(Name),
    NotAFunction(Type),
    NotPolymorphic(Type),
    NotATuple(Type),
    NotATable(Type),
    NotANumberType(Type),
    NotAConstructor,
    NotAVariant,
    NotAType,
    NotALabel,
    NeedsLabel,
    StrayLabel,
    StrayUnderscore,
    UnlabeledField,
    NoSuchLabel {
        label: Name,
        ty: Type,
    },
    NoSuchMember(Name),
    Duplicate(&'static str, Name),
    Payload {
        constructor: Name,
        expected: Option<Type>,
    },
    DeferredWidth {
        parameter: Type,
        found: usize,
    },
    ComparesFunctions,
    NegativeNat,
    TooLargeForSInt,
    RedefinesBaseType(Name),
    /// With patterns for values that are missed.
    Inexhaustive(Vec<String>),
    Redundant,
    Unused(Name),
}

impl ProblemKind {
    pub fn is_warning(&self) -> bool {
        matches!(self, Self::Unused(_) | Self::ElementsDisagree(..))
    }

    pub fn code(&self) -> &'static str {
        match self {
            Self::Mismatch { .. }
            | Self::PatternMismatch { .. }
            | Self::NotAFunction(_)
            | Self::NotPolymorphic(_)
            | Self::NotATuple(_)
            | Self::NotATable(_)
            | Self::Payload { .. }
            | Self::DeferredWidth { .. }
            | Self::ComparesFunctions => "type-mismatch",
            Self::BranchesDisagree(..) => "branches-disagree",
            Self::ElementsDisagree(..) => "elements-disagree",
            Self::Unbound(..) | Self::NoSuchMember(_) => "unbound",
            Self::Unsupported(_) => "unsupported",
            Self::NotANumberType(_) | Self::NegativeNat | Self::TooLargeForSInt => {
                "number"
            }
            Self::NotAConstructor | Self::StrayUnderscore => "misplaced",
            Self::NotAVariant | Self::NotAType | Self::RedefinesBaseType(_) => {
                "malformed-type"
            }
            Self::NotALabel
            | Self::NeedsLabel
            | Self::StrayLabel
            | Self::UnlabeledField
            | Self::NoSuchLabel { .. } => "label",
            Self::Duplicate(..) => "duplicate",
            Self::Inexhaustive(_) => "inexhaustive",
            Self::Redundant => "redundant",
            Self::Unused(_) => "unused",
        }
    }

    pub fn message(&self) -> String {
        match self {
            Self::Mismatch { expected, found } => {
                let (want, have) = told_apart(expected, found);
                format!("Expected `{want}`, found `{have}`.{}", advice(expected, found))
            }
            Self::PatternMismatch { expected, found } => {
                let (want, have) = told_apart(expected, found);
                format!("This pattern matches `{have}`, but the value has type `{want}`.")
            }
            Self::BranchesDisagree(first, other) => {
                format!("The branches disagree: one has type `{first}` and another `{other}`.")
            }
            Self::ElementsDisagree(first, other) => {
                format!("This list mixes `{first}` and `{other}`, so its type is `[?]`.")
            }
            Self::Unbound(Namespace::Value, name) => {
                let advice = match name.as_str() {
                    "match" => " Write `case x | pattern => result end`.",
                    "not" => " Write `!`.",
                    _ => "",
                };
                format!("`{name}` is not defined.{advice}")
            }
            Self::Unbound(Namespace::Type, name) => format!("There is no type `{name}`."),
            Self::Unbound(Namespace::Constructor, name) => {
                format!("No type has a constructor `{name}`.")
            }
            Self::Unsupported(name) => {
                format!(
                    "`{name}` configures Hazel's own editor and is not supported. It acts as a hole."
                )
            }
            Self::NotAFunction(ty) if matches!(ty.kind(), TypeKind::Poly(..)) => {
                format!("This has type `{ty}`. Give it a type before calling it: `f@<Int>(…)`.")
            }
            Self::NotAFunction(ty) => {
                format!("This is called, but it has type `{ty}`, which is no function.")
            }
            Self::NotPolymorphic(ty) => {
                format!("This is given a type, but `{ty}` is no `poly` type.")
            }
            Self::NotATuple(ty) => format!("Expected a tuple, found `{ty}`."),
            Self::NotATable(ty) => format!("Expected a list of tuples, found `{ty}`."),
            Self::NotANumberType(ty) => {
                format!("`use` takes `Int`, `Nat`, `SInt` or `Float`, not `{ty}`.")
            }
            Self::NotAConstructor => "Only a constructor can be applied in a pattern.".into(),
            Self::NotAVariant => {
                "A variant is a capitalised name that is not a base type, as in `A + B(Int)`."
                    .into()
            }
            Self::NotAType => {
                "Types take no arguments, and a lone variant needs a leading plus: `+ A(Int)`."
                    .into()
            }
            Self::NotALabel => "Only a label can stand before `=`. To compare, write `==`.".into(),
            Self::NeedsLabel => "This needs a label in backticks, such as `name`.".into(),
            Self::StrayLabel => {
                "A label on its own is only an argument of the label built-ins.".into()
            }
            Self::StrayUnderscore => {
                "`_` only defers an argument, as in `f(_, 2)`. For a hole, write `?`.".into()
            }
            Self::UnlabeledField => "Every field of this tuple needs a label.".into(),
            Self::NoSuchLabel { label, ty } => {
                format!(
                    "`{}` has no field `{}`.",
                    ty.expanded(|name| Some(name) == ty.alias()),
                    spell_label(*label)
                )
            }
            Self::NoSuchMember(name) => format!("This module has no type `{name}`."),
            Self::Duplicate(what, name) => format!("The {what} `{name}` appears twice here."),
            Self::Payload { constructor, expected: Some(ty) } => {
                format!("`{constructor}` carries `{ty}`. Write `{constructor}(…)`.")
            }
            Self::Payload { constructor, expected: None } => {
                format!("`{constructor}` carries nothing. Write it without brackets.")
            }
            Self::DeferredWidth { parameter, found } => {
                format!("The function takes `{parameter}`, but here are {found} arguments.")
            }
            Self::ComparesFunctions => "Functions cannot be compared.".into(),
            Self::NegativeNat => {
                "A `Nat` is never negative, so it has no `-`. Use `monus(a, b)`.".into()
            }
            Self::TooLargeForSInt => "This number does not fit in the 32 bits of an `SInt`.".into(),
            Self::RedefinesBaseType(name) => {
                format!("`{name}` is a base type and cannot be redefined.")
            }
            Self::Inexhaustive(missed) => {
                format!(
                    "Not every value is matched: `{}` is missed.",
                    missed.first().map_or("_", |m| m)
                )
            }
            Self::Redundant => "No value can reach this rule.".into(),
            Self::Unused(name) => {
                format!("`{name}` is never used. If that is meant, call it `_{name}`.")
            }
        }
    }
}

/// A shadowed alias can make two different types look alike.
fn told_apart(left: &Type, right: &Type) -> (Type, Type) {
    let look_alike = left.to_string() == right.to_string();
    let show = |ty: &Type| if look_alike { ty.expanded(|_| true) } else { ty.clone() };
    (show(left), show(right))
}

fn advice(expected: &Type, found: &Type) -> String {
    use TypeKind::{Arrow, Bool, List, Number as Numeric, String as Text, Tuple};
    let convert = |function: &str| format!(" Convert it with `{function}(…)`.");
    match (expected.kind(), found.kind()) {
        (Numeric(Number::Float), Numeric(Number::Int)) => {
            " Convert it with `float_of_int(…)`, or compute with `+.`, `*.` and the like.".into()
        }
        (Numeric(Number::Int), Numeric(Number::Float)) => {
            " Floats have their own operators, such as `+.` and `<.`; `int_of_float(…)` converts."
                .into()
        }
        (Numeric(Number::Int), Text) => {
            " Strings are joined by `++`; `int_of_string(…)` converts.".into()
        }
        (Text, Numeric(Number::Int)) => convert("string_of_int"),
        (Text, Numeric(Number::Float)) => convert("string_of_float"),
        (Bool, Tuple(labels, _)) if labels.width() == 1 => " To compare, write `==`.".into(),
        (List(element), _)
            if !element.closed().is_unknown() && element.is_consistent_with(found) =>
        {
            " To make it a list, put it in `[…]`.".into()
        }
        (_, Arrow(_, result))
            if result.is_consistent_with(expected) && !expected.has_function() =>
        {
            " Does the function need its argument?".into()
        }
        (Tuple(want, _), Tuple(have, _)) if want.width() != have.width() => {
            format!(" The number of parts should be {}, not {}.", want.width(), have.width())
        }
        _ => String::new(),
    }
}
