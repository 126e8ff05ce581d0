//! Static errors and warnings as data, and their wording.
//!
//! The rules only say what they found: for `1 + "2"`, a mismatch between `Int`
//! and `String`. The words for that are chosen here. Advice that is right only
//! for some code is left to [`advice`](crate::advice).

use filbert_syntax::{Name, TextRange, quote_label};

use crate::{
    namespace::Namespace,
    types::{Contrast, Type, TypeKind, named_apart},
};

/// An error or a warning that the checker found.
#[derive(Clone, Debug)]
pub struct Problem {
    /// The text at fault, counted from the start of its item.
    pub range: TextRange,
    /// What is wrong.
    pub kind: ProblemKind,
}

/// What is wrong, with all that its message needs.
#[derive(Clone, Debug)]
pub enum ProblemKind {
    /// The type of an expression is inconsistent with its goal: `1 + true`.
    Mismatch {
        /// The type that the context expects.
        expected: Type,
        /// The type of the expression.
        found: Type,
    },
    /// A pattern cannot match a value of this type: `case 1 | [] => 0 end`.
    PatternMismatch {
        /// The type of the value.
        expected: Type,
        /// The type that the pattern matches.
        found: Type,
    },
    /// The branches of an `if` or `case` have these inconsistent types, and no
    /// goal decides between them: `if c then 1 else "a"`.
    BranchesDisagree(Type, Type),
    /// The parts of a list have these inconsistent types, and no goal decides
    /// between them: `[1, "a"]`. This is a warning.
    ElementsDisagree(Type, Type),
    /// A name is not in scope.
    Unbound(Namespace, Name),
    /// A name is one of the built-ins that configure Hazel's own editor.
    Unsupported(Name),
    /// An expression of this type is called: `1(2)`.
    NotAFunction(Type),
    /// An expression of this type is applied to a type: `1@<Int>`.
    NotPolymorphic(Type),
    /// This type stands where a tuple is needed: `true.x`.
    NotATuple(Type),
    /// This type stands where a list of tuples is needed.
    NotATable(Type),
    /// `use` is given this type, which is not a type of number.
    NotANumberType(Type),
    /// A pattern applies something other than a constructor: `fun f(x) -> x`.
    NotAConstructor,
    /// A part of a sum type is not a variant: `A + Int`.
    NotAVariant,
    /// A type is given an argument outside a sum: `List(Int)`.
    NotAType,
    /// Something other than a label stands before `=`: `(1=2)`.
    NotALabel,
    /// A label is needed after a dot, or as an argument of a label built-in.
    NeedsLabel,
    /// A label in backticks stands where a value is needed.
    StrayLabel,
    /// `_` stands in an expression, but not as an argument of a call.
    StrayUnderscore,
    /// `to_lvs` is given a tuple in which some field has no label.
    UnlabeledField,
    /// A tuple lacks the field that is asked for: `(a=1).b`.
    NoSuchLabel {
        /// The label that is asked for.
        label: Name,
        /// The type of the tuple.
        ty: Type,
    },
    /// A module lacks the type member that is asked for.
    NoSuchMember(Name),
    /// A name appears twice in one tuple, pattern or sum. The text says what it
    /// names: `"label"`, `"variable"` or `"constructor"`.
    Duplicate(&'static str, Name),
    /// A constructor lacks its payload, or has one too many: `None(1)`.
    Payload {
        /// The name of the constructor.
        constructor: Name,
        /// The type of the payload that it should have, if any.
        expected: Option<Type>,
    },
    /// The arguments of a call such as `f(_, 2)` do not fit the parameter.
    DeferredWidth {
        /// The type of the function's parameter.
        parameter: Type,
        /// The number of arguments, deferred ones included.
        found: usize,
    },
    /// `==` or `!=` is used at a type that contains a function.
    ComparesFunctions,
    /// A `Nat` is negated or subtracted from, or is a negative literal.
    NegativeNat,
    /// An integer literal does not fit in an `SInt`.
    TooLargeForSInt,
    /// An alias or a type variable has the name of a base type such as `Int`.
    RedefinesBaseType(Name),
    /// Some values match no pattern. Each text is a pattern for such values.
    Inexhaustive(Vec<String>),
    /// Earlier rules of a `case` match every value that this rule does.
    Redundant,
    /// A variable is never used. This is a warning.
    Unused(Name),
}

impl ProblemKind {
    /// Whether the problem is only a warning, rather than an error.
    pub fn is_warning(&self) -> bool {
        matches!(self, Self::Unused(_) | Self::ElementsDisagree(..))
    }

    /// A short, stable name for the class of the problem, for tools to go by.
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

    /// The same problem, with `respell` applied to each of its types.
    pub(crate) fn respelled(&self, respell: impl Fn(&Type) -> Type) -> Self {
        let mut kind = self.clone();
        match &mut kind {
            Self::Mismatch { expected: first, found: other }
            | Self::PatternMismatch { expected: first, found: other }
            | Self::BranchesDisagree(first, other)
            | Self::ElementsDisagree(first, other) => {
                // If both go by one name, a reader needs to see what each
                // means.
                let apart = named_apart([first.clone(), other.clone()]);
                [*first, *other] = apart.each_ref().map(respell);
            }
            Self::NotAFunction(ty)
            | Self::NotPolymorphic(ty)
            | Self::NotATuple(ty)
            | Self::NotATable(ty)
            | Self::NotANumberType(ty)
            | Self::NoSuchLabel { ty, .. }
            | Self::Payload { expected: Some(ty), .. }
            | Self::DeferredWidth { parameter: ty, .. } => *ty = respell(ty),
            _ => {}
        }
        kind
    }

    /// The variable that one pattern binds twice, if that is the problem.
    pub(crate) fn repeated_variable(&self) -> Option<Name> {
        match *self {
            Self::Duplicate("variable", name) => Some(name),
            _ => None,
        }
    }

    /// The problem in a sentence or two, with code in backticks.
    pub fn message(&self) -> String {
        match self {
            Self::Mismatch { expected, found } => {
                let Contrast { left, right, note } = Contrast::new(expected, found);
                format!("Expected `{left}`, found `{right}`.{note}")
            }
            Self::PatternMismatch { expected, found } => {
                let Contrast { left, right, note } = Contrast::new(found, expected);
                format!(
                    "This pattern matches `{left}`, \
                     but the value has type `{right}`.{note}"
                )
            }
            Self::BranchesDisagree(first, other) => {
                let Contrast { left, right, note } = Contrast::new(first, other);
                format!(
                    "The branches disagree: \
                     one has type `{left}` and another `{right}`.{note}"
                )
            }
            Self::ElementsDisagree(first, other) => {
                let Contrast { left, right, note } = Contrast::new(first, other);
                format!(
                    "This list mixes `{left}` and `{right}`, so its type is `[?]`.{note}"
                )
            }
            Self::Unbound(Namespace::Value, name) => {
                format!("`{name}` is not defined.{}", unbound_advice(*name))
            }
            Self::Unbound(Namespace::Type, name) => format!("There is no type `{name}`."),
            Self::Unbound(Namespace::Constructor, name) => {
                format!("No type has a constructor `{name}`.")
            }
            Self::Unsupported(name) => format!(
                "`{name}` configures Hazel's own editor and is not supported. \
                 It acts as a hole."
            ),
            Self::NotAFunction(ty) if is_polymorphic_function(ty) => format!(
                "This has type `{ty}`. \
                 Give it a type before calling it, as in `f@<Int>(…)`."
            ),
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
            Self::NotAConstructor => {
                "Only a constructor can be applied in a pattern.".into()
            }
            Self::NotAVariant => String::from(
                "A variant is a capitalised name that is not a base type, \
                 as in `A + B(Int)`.",
            ),
            Self::NotAType => String::from(
                "Types take no arguments, \
                 and a lone variant needs a leading plus: `+ A(Int)`.",
            ),
            Self::NotALabel => "Only a label can stand before `=`.".into(),
            Self::NeedsLabel => "This needs a label in backticks, such as `name`.".into(),
            Self::StrayLabel => {
                "A label on its own is only an argument of the label built-ins.".into()
            }
            Self::StrayUnderscore => String::from(
                "`_` only defers an argument, as in `f(_, 2)`. \
                 For a hole, write `?`.",
            ),
            Self::UnlabeledField => "Every field of this tuple needs a label.".into(),
            Self::NoSuchLabel { label, ty } => {
                // Show the fields that there are, which an alias would hide.
                let fields = ty.expanded(|alias| Some(alias) == ty.alias());
                let mut labels = ty.fields().into_iter().flatten();
                let is_repeated = labels.any(|(other, _)| other == Some(*label));
                let amount = if is_repeated { "more than one" } else { "no" };
                format!("`{fields}` has {amount} field `{}`.", quote_label(*label))
            }
            Self::NoSuchMember(name) => format!("This module has no type `{name}`."),
            Self::Duplicate(what, name) => {
                format!("The {what} `{name}` appears twice here.")
            }
            Self::Payload { constructor, expected: Some(ty) } => {
                format!("`{constructor}` carries `{ty}`. Write `{constructor}(…)`.")
            }
            Self::Payload { constructor, expected: None } => {
                format!("`{constructor}` carries nothing. Write it without brackets.")
            }
            Self::DeferredWidth { parameter, found } => format!(
                "The function takes `{parameter}`, \
                 but here are {found} arguments."
            ),
            Self::ComparesFunctions => "Functions cannot be compared.".into(),
            Self::NegativeNat => "A `Nat` is never negative, so it has no `-`.".into(),
            Self::TooLargeForSInt => {
                "This number does not fit in the 32 bits of an `SInt`.".into()
            }
            Self::RedefinesBaseType(name) => {
                format!("`{name}` is a base type and cannot be redefined.")
            }
            Self::Inexhaustive(missed) => {
                let example = missed.first().map_or("_", String::as_str);
                format!("Not every value is matched: `{example}` is missed.")
            }
            Self::Redundant => "No value can reach this rule.".into(),
            Self::Unused(name) => {
                format!("`{name}` is never used. If that is meant, call it `_{name}`.")
            }
        }
    }
}

/// Whether a type can be called once it has been given its type arguments.
fn is_polymorphic_function(mut ty: &Type) -> bool {
    while let TypeKind::Poly(_, body) = ty.kind() {
        ty = body;
    }
    ty.matched_arrow().is_some()
}

/// Advice for an unbound name that is a keyword in other languages. It is empty
/// or starts with a space.
fn unbound_advice(name: Name) -> &'static str {
    match name.as_str() {
        "match" => " Write `case x | pattern => result end`.",
        "not" => " Write `!`.",
        _ => "",
    }
}
