//! Constructors of sum types, alone and applied.
//!
//! A capitalized name is the first of these that exists:
//!
//! 1. A variant of the expected type. So `let s: On + Off = On` needs no alias.
//! 2. A constructor that an alias of the program declares.
//! 3. A module.
//! 4. A built-in constructor, such as `Some`.

use filbert_syntax::{Name, TextRange, ast::ExprId};

use super::{
    ItemChecker,
    expr::Checked::{self, Analyzed, Synthesized},
};
use crate::{
    core::{TermId, TermKind},
    namespace::Namespace,
    problem::ProblemKind,
    types::{Type, TypeKind, Variant},
};

/// What a constructor takes and what it builds.
pub(super) struct ConstructorType {
    pub payload: Option<Type>,
    pub sum: Type,
}

impl ConstructorType {
    /// The type of the constructor `name` as a variant of `sum`, if it is one.
    fn in_sum(sum: &Type, name: Name) -> Option<Self> {
        let variant = sum.variant(name)?;
        Some(Self { payload: variant.payload, sum: sum.clone() })
    }
}

impl ItemChecker<'_> {
    /// Checks a capitalized name that is not applied to anything.
    pub(super) fn constructor(
        &mut self,
        name: Name,
        goal: &Type,
        range: TextRange,
    ) -> Checked {
        // Where a function is expected, as for `Some` against `Int -> Option`,
        // the sum to look in is that function's result.
        let expected = match goal.kind() {
            TypeKind::Arrow(_, result) => result,
            _ => goal,
        };
        if self.names_module(name, expected) {
            return self.variable(name, goal, range);
        }

        let Some(ConstructorType { payload, sum }) =
            self.resolve_constructor(name, expected, range)
        else {
            self.report_unbound(Namespace::Constructor, name, range);
            let term = self.lone_construct(name, None, range);
            return Analyzed(self.non_empty_hole(term, goal, range));
        };
        Synthesized(match payload {
            None => self.term(TermKind::Construct(name, None), sum, range),
            Some(payload) => {
                self.wrap_in_function(name, &payload, range, |this, argument| {
                    this.term(TermKind::Construct(name, Some(argument)), sum, range)
                })
            }
        })
    }

    /// Checks `Name(argument)`, where `head` is the expression `Name`.
    pub(super) fn construct(
        &mut self,
        name: Name,
        head: ExprId,
        argument: ExprId,
        goal: &Type,
        range: TextRange,
    ) -> Checked {
        let head_range = self.item[head].range;
        match self.resolve_constructor(name, goal, head_range) {
            Some(ConstructorType { payload: Some(payload), sum }) => {
                // The name gets no term, but an editor shows it as a function.
                let function_type = Type::arrow(payload.clone(), sum.clone());
                self.record(head, function_type, &Type::open());

                let argument = self.analyze(argument, &payload);
                Synthesized(self.term(
                    TermKind::Construct(name, Some(argument)),
                    sum,
                    range,
                ))
            }
            Some(ConstructorType { payload: None, .. }) => {
                let argument = self.synthesize(argument);
                let term = self.lone_construct(name, Some(argument), range);
                let problem = ProblemKind::Payload { constructor: name, expected: None };
                Analyzed(self.mark(term, goal, range, problem))
            }
            None => {
                let argument = self.analyze(argument, &Type::unknown());
                self.report_unbound(Namespace::Constructor, name, head_range);
                let term = self.lone_construct(name, Some(argument), range);
                Analyzed(self.non_empty_hole(term, goal, range))
            }
        }
    }

    /// The type of a constructor where a value of type `expected` is wanted.
    /// If an alias in scope declares the name, the use is recorded.
    pub(super) fn resolve_constructor(
        &mut self,
        name: Name,
        expected: &Type,
        range: TextRange,
    ) -> Option<ConstructorType> {
        let declared = self.resolve(Namespace::Constructor, name, range);
        ConstructorType::in_sum(expected, name)
            .or_else(|| ConstructorType::in_sum(&declared?.ty, name))
    }

    /// Whether a capitalized name stands for a module, where a value of type
    /// `expected` is wanted.
    pub(super) fn names_module(&mut self, name: Name, expected: &Type) -> bool {
        if expected.variant(name).is_some() {
            return false;
        }
        let constructor = self.look_up(Namespace::Constructor, name);
        if constructor.is_some_and(|constructor| !constructor.is_builtin) {
            return false;
        }
        self.look_up(Namespace::Value, name).is_some()
    }

    /// The term for a constructor that no sum accounts for, to go inside a
    /// mark. Its type is `Name + ?`, which holds whatever it is applied to.
    fn lone_construct(
        &mut self,
        name: Name,
        payload: Option<TermId>,
        range: TextRange,
    ) -> TermId {
        let variant = Variant {
            name,
            payload: payload.map(|payload| self.type_of(payload)),
        };
        let ty = Type::new(TypeKind::Sum { variants: vec![variant], open: true });
        self.term(TermKind::Construct(name, payload), ty, range)
    }
}
