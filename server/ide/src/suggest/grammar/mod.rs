//! What a fill may be made of.
//!
//! The grammar is made anew for each hole. Its *sorts* are the few types that
//! matter there, and each *production* is one way to make an expression of a
//! sort out of others. With `xs: [Int]` in scope, some productions are:
//!
//! ```text
//! [Int]  ::=  xs  |  []  |  Int :: [Int]  |  reverse([Int])
//! Int    ::=  0   |  Int + Int  |  length([Int])
//! ```
//!
//! So the bank builds only expressions whose types fit, without a checker.
//! The order of the productions matters too: of two equivalent phrases that
//! cost the same, the bank keeps the one whose production comes first.

mod builtins;
mod constructors;
mod operators;
mod production;
mod signature;
mod variables;

use filbert_dynamics::Operation;
use filbert_statics::{Type, TypeKind};
use filbert_syntax::Level;

pub(super) use production::{LeafKind, Meaning, Notation, Production, SortId};
use signature::{Spread, Uncurried};
pub(super) use signature::{Stage, stage_width};

use super::{
    costs::{self, Cost},
    surroundings::Surroundings,
};

/// The sort of the hole itself, which is always the first.
pub(super) const GOAL: SortId = 0;

/// The most sorts in a grammar. Each brings operators and levels of its own,
/// and a large type would bring very many.
const MAX_SORTS: usize = 12;

/// An index into [`Grammar::productions`].
pub(super) type ProductionId = usize;

/// The building blocks for the fills of one hole.
pub(super) struct Grammar {
    /// The types of which expressions are built.
    pub sorts: Vec<Type>,
    pub productions: Vec<Production>,
}

impl Grammar {
    pub fn new(surroundings: &Surroundings) -> Self {
        let mut grammar = Self { sorts: Vec::new(), productions: Vec::new() };

        // The sorts are added by importance, since there may not be room for
        // all. Conditions and counting need `Bool` and `Int` whatever the goal.
        grammar.add_sort(likely_goal(surroundings));
        let goal_sorts = grammar.sorts.clone();
        grammar.add_sort(&Type::bool());
        grammar.add_sort(&Type::int());
        for variable in surroundings.local_variables() {
            grammar.add_sort(&variable.ty);
        }

        // What comes first wins among equivalent phrases, so the program's own
        // names go before literals, and operators before built-ins.
        variables::add_variables(&mut grammar, surroundings);
        variables::add_idioms(&mut grammar, surroundings);
        variables::add_tails(&mut grammar, surroundings);
        grammar.add_literals(surroundings);
        for sort in grammar.sorts.clone() {
            operators::add_operators(&mut grammar, &sort);

            // A fill is less likely to build data that is no part of the goal.
            let surcharge = if goal_sorts.contains(&sort) { 0 } else { costs::DETOUR };
            constructors::add_constructors(&mut grammar, &sort, surcharge);
        }
        builtins::add_builtins(&mut grammar, surroundings);
        grammar
    }

    /// The sort that stands for a type. A type with `?` in it goes with the
    /// first sort that it could be.
    pub fn sort_of(&self, ty: &Type) -> Option<SortId> {
        if let Some(exact) = self.sorts.iter().position(|sort| sort == ty) {
            return Some(exact);
        }
        if ty.is_precise() {
            return None;
        }

        // `Bool` comes early in every grammar, but is a poor guess for a value
        // of which nothing is known.
        let is_poor_guess = |sort: &Type| ty.is_unknown() && *sort == Type::bool();
        self.sorts
            .iter()
            .position(|sort| !is_poor_guess(sort) && sort.is_consistent_with(ty))
    }

    /// Adds a sort and those of its parts, as far as there is room.
    fn add_sort(&mut self, ty: &Type) {
        if self.sorts.len() == MAX_SORTS || self.sort_of(ty).is_some() {
            return;
        }
        self.sorts.push(ty.clone());

        match ty.unroll().kind() {
            TypeKind::List(element) => self.add_sort(element),
            TypeKind::Tuple(_, fields) => {
                for field in fields {
                    self.add_sort(field);
                }
            }
            TypeKind::Sum { variants, .. } => {
                for payload in variants.iter().flat_map(|variant| &variant.payload) {
                    for field in Spread::of(payload).fields {
                        self.add_sort(&field);
                    }
                }
            }
            TypeKind::Arrow(..) => self.add_sort(&Uncurried::of(ty).result),
            _ => {}
        }
    }

    fn add_literals(&mut self, surroundings: &Surroundings) {
        for literal in &surroundings.literals {
            let kind = if literal.is_from_test() {
                LeafKind::TestLiteral
            } else {
                LeafKind::Constant
            };
            let is_negative = literal.text.starts_with('-');
            let level = if is_negative { Level::Negate } else { Level::Atom };

            let meaning = Meaning::of_value(&literal.value, kind);
            let notation = Notation::Fixed(literal.text.clone(), level);
            self.add(&[], &literal.ty, literal.cost, meaning, notation);
        }
    }

    /// Adds a production that applies an operation to its operands.
    fn add_operation(
        &mut self,
        operands: &[Type],
        result: &Type,
        cost: Cost,
        operation: Operation,
        notation: Notation,
    ) {
        self.add(operands, result, cost, Meaning::of_operation(operation), notation);
    }

    /// Adds a production, unless one of its types has no sort. That is how the
    /// grammar leaves out whatever has no bearing on the hole.
    fn add(
        &mut self,
        operands: &[Type],
        result: &Type,
        cost: Cost,
        meaning: Meaning,
        notation: Notation,
    ) {
        let operands: Option<Vec<SortId>> =
            operands.iter().map(|ty| self.sort_of(ty)).collect();
        if let Some(operands) = operands
            && let Some(result) = self.sort_of(result)
        {
            self.productions.push(Production {
                result,
                operands,
                cost,
                meaning,
                notation,
            });
        }
    }
}

/// The type to build. If the hole's own type has `?` in it, the best guess is
/// the type of the nearest variable that holds data and would fit.
fn likely_goal(surroundings: &Surroundings) -> &Type {
    let goal = &surroundings.goal;
    if goal.is_precise() {
        return goal;
    }
    let mut types = surroundings.variables.iter().map(|variable| &variable.ty);
    types
        .find(|ty| ty.is_precise() && !ty.has_function() && ty.is_consistent_with(goal))
        .unwrap_or(goal)
}
