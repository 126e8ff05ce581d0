//! The productions for built-in functions.
//!
//! Only the built-ins that small programs often need are listed, since each one
//! slows every search in which its types occur. Those that take a function,
//! such as `map`, are sketches instead.

use filbert_dynamics::Operation;
use filbert_statics::{Labels, Type, TypeKind};
use filbert_syntax::Name;

use super::{Grammar, Notation};
use crate::suggest::{
    costs::{self, Cost},
    surroundings::Surroundings,
};

/// The built-ins that a fill may call: name, cost, parameters and result.
///
/// The cost is on top of the arguments. It is 2 for an everyday function, and
/// more for one that is seldom meant or that passes tests by luck, as `nth`
/// does. It is less where the arguments alone would put a call out of reach.
const BUILTINS: [UsefulBuiltin; 30] = {
    use TypeScheme::*;
    [
        builtin("int_mod", 2, &[Int, Int], Int),
        builtin("abs", 3, &[Int], Int),
        builtin("length", 2, &[List], Int),
        builtin("is_empty", 2, &[List], Bool),
        builtin("reverse", 2, &[List], List),
        builtin("head", 3, &[List], Element),
        builtin("tail", 3, &[List], List),
        builtin("mem", 1, &[List, Element], Bool),
        builtin("take", 5, &[List, Int], List),
        builtin("drop", 5, &[List, Int], List),
        builtin("nth", 5, &[List, Int], Element),
        builtin("concat", 3, &[ListOfLists], List),
        builtin("range", 3, &[Int, Int], ListOfInts),
        builtin("string_of_int", 2, &[Int], String),
        builtin("int_of_string", 4, &[String], Int),
        builtin("string_of_bool", 4, &[Bool], String),
        builtin("string_length", 2, &[String], Int),
        builtin("string_uppercase", 2, &[String], String),
        builtin("string_lowercase", 3, &[String], String),
        builtin("string_capitalize", 3, &[String], String),
        builtin("string_trim", 3, &[String], String),
        builtin("string_sub", 0, &[String, Int, Int], String),
        builtin("string_join", 1, &[String, ListOfStrings], String),
        builtin("string_split", 2, &[String, String], ListOfStrings),
        builtin("float_of_int", 1, &[Int], Float),
        builtin("int_of_float", 3, &[Float], Int),
        builtin("sqrt", 2, &[Float], Float),
        builtin("abs_float", 3, &[Float], Float),
        builtin("floor", 4, &[Float], Float),
        builtin("ceil", 4, &[Float], Float),
    ]
};

/// A row of [`BUILTINS`].
struct UsefulBuiltin {
    name: &'static str,
    cost: Cost,
    parameters: &'static [TypeScheme],
    result: TypeScheme,
}

const fn builtin(
    name: &'static str,
    cost: Cost,
    parameters: &'static [TypeScheme],
    result: TypeScheme,
) -> UsefulBuiltin {
    UsefulBuiltin { name, cost, parameters, result }
}

/// A type in a built-in's signature, which may depend on a type of elements.
#[derive(Clone, Copy, PartialEq, Eq)]
enum TypeScheme {
    Int,
    Float,
    Bool,
    String,
    ListOfInts,
    ListOfStrings,
    /// The type of elements, `a`.
    Element,
    /// `[a]`
    List,
    /// `[[a]]`
    ListOfLists,
}

/// Adds each of the [`BUILTINS`]. One that works on any list is added for each
/// sort of list.
pub(super) fn add_builtins(grammar: &mut Grammar, surroundings: &Surroundings) {
    let mut list_elements = Vec::new();
    for sort in &grammar.sorts {
        if let TypeKind::List(element) = sort.kind() {
            list_elements.push(element.clone());
        }
    }
    let expects_recursion = !surroundings.substructures.is_empty();

    for builtin in &BUILTINS {
        let name = Name::new(builtin.name);
        let Some(id) = filbert_dynamics::builtins().id(name) else { continue };
        let is_shadowed =
            surroundings.variables.iter().any(|variable| variable.name == name);
        if is_shadowed {
            continue;
        }

        let is_detour = expects_recursion && builtin.stands_in_for_recursion();
        let cost = if is_detour { builtin.cost + costs::DETOUR } else { builtin.cost };
        let arity = builtin.parameters.len();
        let stage = (arity > 1).then(|| Labels::plain(arity));

        // Any other built-in is added once, and ignores the type of elements.
        let is_generic = builtin.mentions(TypeScheme::List);
        let elements = if is_generic { &list_elements[..] } else { &[Type::unknown()] };
        for element in elements {
            let parameters: Vec<Type> =
                builtin.parameters.iter().map(|scheme| scheme.with(element)).collect();
            let result = builtin.result.with(element);
            let notation = Notation::Call(builtin.name.into(), vec![stage]);
            grammar.add_operation(
                &parameters,
                &result,
                cost,
                Operation::Builtin(id),
                notation,
            );
        }
    }
}

impl UsefulBuiltin {
    /// Whether a parameter or the result has this type.
    fn mentions(&self, scheme: TypeScheme) -> bool {
        self.result == scheme || self.parameters.contains(&scheme)
    }

    /// Whether the built-in does to a list what the user's own recursion is
    /// probably meant to do. `is_empty` only helps a recursion find its end.
    fn stands_in_for_recursion(&self) -> bool {
        let is_about_lists =
            self.mentions(TypeScheme::List) || self.mentions(TypeScheme::ListOfInts);
        is_about_lists && self.name != "is_empty"
    }
}

impl TypeScheme {
    /// The type that this scheme stands for, given the type of elements.
    fn with(self, element: &Type) -> Type {
        match self {
            Self::Int => Type::int(),
            Self::Float => Type::float(),
            Self::Bool => Type::bool(),
            Self::String => Type::string(),
            Self::ListOfInts => Type::list(Type::int()),
            Self::ListOfStrings => Type::list(Type::string()),
            Self::Element => element.clone(),
            Self::List => Type::list(element.clone()),
            Self::ListOfLists => Type::list(Type::list(element.clone())),
        }
    }
}
