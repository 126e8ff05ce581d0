//! Static errors and warnings as data, and their wording.
//!
//! The rules only say what they found: for `1 + "2"`, a mismatch between `Int`
//! and `String`. All the words for that are chosen here, with advice on the
//! next step where the mistake is a common one.

use filbert_syntax::{Name, TextRange, spell_label};

use crate::{
    namespace::Namespace,
    types::{Number, Type, TypeKind},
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

    /// The problem in a sentence or two, with code in backticks.
    pub fn message(&self) -> String {
        match self {
            Self::Mismatch { expected, found } => {
                let advice = mismatch_advice(expected, found);
                let (expected, found) = spell_apart(expected, found);
                format!("Expected `{expected}`, found `{found}`.{advice}")
            }
            Self::PatternMismatch { expected, found } => {
                let (expected, found) = spell_apart(expected, found);
                format!(
                    "This pattern matches `{found}`, \
                     but the value has type `{expected}`."
                )
            }
            Self::BranchesDisagree(first, other) => format!(
                "The branches disagree: \
                 one has type `{first}` and another `{other}`."
            ),
            Self::ElementsDisagree(first, other) => {
                format!("This list mixes `{first}` and `{other}`, so its type is `[?]`.")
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
            Self::NotAFunction(ty) if matches!(ty.kind(), TypeKind::Poly(..)) => format!(
                "This has type `{ty}`. \
                 Give it a type before calling it: `f@<Int>(…)`."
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
            Self::NotALabel => {
                "Only a label can stand before `=`. To compare, write `==`.".into()
            }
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
                format!("`{fields}` has no field `{}`.", spell_label(*label))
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
            Self::NegativeNat => {
                "A `Nat` is never negative, so it has no `-`. Use `monus(a, b)`.".into()
            }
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

/// The texts of two types that a message contrasts.
fn spell_apart(left: &Type, right: &Type) -> (String, String) {
    let left_text = left.to_string();
    let right_text = right.to_string();
    if left_text != right_text {
        return (left_text, right_text);
    }

    // One alias shadows another. "Expected `T`, found `T`" would help nobody.
    let spell_out = |ty: &Type| ty.expanded(|_| true).to_string();
    (spell_out(left), spell_out(right))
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

/// Advice for the mismatches that have a likely cause. It is empty or starts
/// with a space.
fn mismatch_advice(expected: &Type, found: &Type) -> String {
    use Number::{Float, Int};
    let advice = match (expected.kind(), found.kind()) {
        (TypeKind::Number(Float), TypeKind::Number(Int)) => {
            " Convert it with `float_of_int(…)`, \
             or compute with `+.`, `*.` and the like."
        }
        (TypeKind::Number(Int), TypeKind::Number(Float)) => {
            " Floats have their own operators, such as `+.` and `<.`; \
             `int_of_float(…)` converts."
        }
        (TypeKind::Number(Int), TypeKind::String) => {
            " Strings are joined by `++`; `int_of_string(…)` converts."
        }
        (TypeKind::String, TypeKind::Number(Int)) => {
            " Convert it with `string_of_int(…)`."
        }
        (TypeKind::String, TypeKind::Number(Float)) => {
            " Convert it with `string_of_float(…)`."
        }
        // The `x = 1` of `if x = 1 then …` is a tuple with one labeled field.
        (TypeKind::Bool, TypeKind::Tuple(labels, _)) if labels.width() == 1 => {
            " To compare, write `==`."
        }
        // Anything would fit in a `[?]`, so that is no sign of this mistake.
        (TypeKind::List(element), _)
            if !element.closed().is_unknown() && element.is_consistent_with(found) =>
        {
            " To make it a list, put it in `[…]`."
        }
        (_, TypeKind::Arrow(_, result))
            if result.is_consistent_with(expected) && !expected.has_function() =>
        {
            " Does the function need its argument?"
        }
        (TypeKind::Tuple(_, wanted), TypeKind::Tuple(_, given))
            if wanted.len() != given.len() =>
        {
            return format!(
                " The number of parts should be {}, not {}.",
                wanted.len(),
                given.len()
            );
        }
        _ => "",
    };
    advice.into()
}
