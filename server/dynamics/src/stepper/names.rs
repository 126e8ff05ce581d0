//! Keeps the names of functions in printed steps from misleading.
//!
//! A step shows a function by the name that it was defined under, wherever
//! substitution has taken it. There the name may stand for something else:
//!
//! | The name is also that of | Text |
//! |---|---|
//! | A variable that is bound there | `fun up -> <fun up>(up)` |
//! | Another function in the same step | `f(1) + f₂(1)` |

use std::cell::OnceCell;

use filbert_statics::TypeNames;
use filbert_syntax::Name;
use filbert_vm::print::numbered_name;
use rustc_hash::FxHashMap;

use super::expr::{Expr, ExprForm};

/// The functions that go by each name. Those that have once been told apart
/// keep their numbers in later steps.
#[derive(Default)]
pub struct Namesakes {
    by_name: FxHashMap<Name, Vec<Namesake>>,
    /// The aliases in the steps so far, each of which keeps one meaning.
    pub(super) types: TypeNames,
}

/// One of the functions that have some name.
struct Namesake {
    function: Expr,
    /// Caches the text of its code.
    code: OnceCell<String>,
}

impl Namesakes {
    /// Notes that a function is called `name`, and gives its index among the
    /// different functions that are.
    ///
    /// A recursive function is another node each time that it unfolds, so
    /// functions are compared by the texts that `print_code` gives.
    pub(super) fn claim(
        &mut self,
        name: Name,
        function: &Expr,
        print_code: fn(&Expr) -> String,
    ) -> usize {
        let new = Namesake {
            function: code_of(function).clone(),
            code: OnceCell::new(),
        };
        let namesakes = self.by_name.entry(name).or_default();
        let known = namesakes.iter().position(|other| {
            other.function.is_same_node(&new.function)
                || other.code(print_code) == new.code(print_code)
        });
        known.unwrap_or_else(|| {
            namesakes.push(new);
            namesakes.len() - 1
        })
    }

    /// Begins a step. A name that only one function has had is free for
    /// another.
    pub(super) fn begin_step(&mut self) {
        self.by_name.retain(|_, namesakes| namesakes.len() > 1);
    }
}

impl Namesake {
    fn code(&self, print_code: fn(&Expr) -> String) -> &str {
        self.code.get_or_init(|| print_code(&self.function))
    }
}

/// The text for the function at `index` among those that are called `name`.
/// `bound` has the variables in scope.
pub(super) fn spell_function(name: Name, index: usize, bound: &[Name]) -> String {
    if index == 0 && bound.contains(&name) {
        return format!("<fun {name}>");
    }
    numbered_name(name, index)
}

/// The `fun` of a function, inside any `fix` that makes it recursive.
fn code_of(function: &Expr) -> &Expr {
    match (&function.form, function.parts.as_slice()) {
        (ExprForm::Fix(_), [body]) => body.uncast(),
        // This is `let (even, odd) = fix … in even`.
        (ExprForm::Let(pattern, _), [group, member])
            if let ExprForm::Var(var) = member.form =>
        {
            let index = pattern.variables().iter().position(|bound| bound.var == var);
            let code = index.and_then(|index| code_of(group).parts.get(index));
            code.map_or(function, Expr::uncast)
        }
        _ => function,
    }
}
