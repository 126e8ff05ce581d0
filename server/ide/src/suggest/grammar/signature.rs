//! Flattens the arguments of a function or a constructor into a list.
//!
//! A function of type `(Int, Int) -> Bool -> Int` becomes one production with
//! three operands. The bank then never has to build the pair, or the partly
//! applied function, as a phrase of its own.

use filbert_statics::{Labels, Type, TypeKind};

/// What goes between one pair of a call's brackets: a tuple with these labels,
/// or else a single argument.
pub(in crate::suggest) type Stage = Option<Labels>;

/// How many operands a stage takes.
pub(in crate::suggest) fn stage_width(stage: Stage) -> usize {
    stage.map_or(1, Labels::width)
}

/// A function's type with all its arguments in one list.
pub(super) struct Uncurried {
    /// One stage for each arrow, so none if the type is not a function's.
    pub stages: Vec<Stage>,
    /// The types of the operands of all the stages, in order.
    pub parameters: Vec<Type>,
    /// The type after the last arrow.
    pub result: Type,
}

impl Uncurried {
    pub fn of(ty: &Type) -> Self {
        let mut stages = Vec::new();
        let mut parameters = Vec::new();
        let mut result = ty;
        while let TypeKind::Arrow(parameter, rest) = result.kind() {
            let spread = Spread::of(parameter);
            stages.push(spread.stage);
            parameters.extend(spread.fields);
            result = rest;
        }
        Self { stages, parameters, result: result.clone() }
    }
}

/// One parameter or payload, as the operands that it is written with.
pub(super) struct Spread {
    pub stage: Stage,
    /// The types of a tuple's fields, or else just the type itself.
    pub fields: Vec<Type>,
}

impl Spread {
    pub fn of(ty: &Type) -> Self {
        match ty.kind() {
            TypeKind::Tuple(labels, fields) if fields.len() > 1 => {
                Self { stage: Some(*labels), fields: fields.clone() }
            }
            _ => Self { stage: None, fields: vec![ty.clone()] },
        }
    }
}
