//! Takes a whole call as one step, so that a sequence is short enough to read.
//! This is beyond the paper, and changes no result.
//!
//! ```text
//! double(3) + 1  ↦  6 + 1      by a call of `double`, which took two steps
//! ```
//!
//! A call is *folded* in this way if its function has a name. There are two
//! exceptions. An expression that is nothing but a call would have only one
//! step, so that call is entered. And under a filter, the author has chosen
//! the steps already.

use filbert_syntax::{Name, deeper};
use filbert_vm::builtins;

use super::{
    context::Step,
    expr::{Expr, ExprForm, LetOrigin},
    rule::Rule,
};

/// Steps one expression to its end, and folds its calls.
#[derive(Default)]
pub struct CallFolder {
    /// Whether the expression has ever been anything but a call. From then on
    /// a call is folded even if it is all that is left.
    has_entered: bool,
}

/// What a [`CallFolder`] does at once.
pub enum Stride {
    /// One step.
    Step(Step),
    /// A step that only gives a top-level function its name, with its result.
    Definition(Expr),
    /// All the steps of a call.
    Call(FoldedCall),
}

/// A call that has been stepped as a whole.
pub struct FoldedCall {
    /// The name of the function or the built-in.
    pub name: Name,
    /// The way to the call, as in [`Step::path`].
    pub path: Vec<usize>,
    /// How many steps it took, without those that only do bookkeeping.
    pub steps: u64,
    /// The whole expression afterwards, unless the call was given up.
    pub result: Option<Expr>,
}

impl CallFolder {
    /// Takes the next stride, or gives `None` if no rule applies. A call is
    /// given up once `may_go_on` says no.
    pub fn advance(&mut self, d: &Expr, may_go_on: impl Fn() -> bool) -> Option<Stride> {
        let step = d.step()?;
        let is_top_level = matches!(d.form, ExprForm::Let(_, LetOrigin::TopLevel));
        self.has_entered |= !is_top_level && !is_call(d.uncast());

        if is_top_level && step.path.is_empty() && is_function(&d.parts[0]) {
            return Some(Stride::Definition(step.result));
        }
        let Some((depth, name)) = self.call_to_fold(d, &step.path) else {
            keep_name(&step);
            return Some(Stride::Step(step));
        };
        Some(Stride::Call(fold(d, &step.path[..depth], name, may_go_on)))
    }

    /// The outermost call to fold on the way to a redex: its depth on the
    /// `path`, and its name.
    fn call_to_fold(&self, root: &Expr, path: &[usize]) -> Option<(usize, Name)> {
        let mut d = root;
        for depth in 0..=path.len() {
            if let ExprForm::Filter(_) = d.form {
                return None;
            }
            if let Some(name) = name_of_ready_call(d) {
                let is_entered = !self.has_entered && d.is_same_node(root.uncast());
                return (!is_entered).then_some((depth, name));
            }
            d = &d.parts[*path.get(depth)?];
        }
        None
    }
}

/// Steps the call at `path` by itself, which spares each step the way down.
fn fold(
    root: &Expr,
    path: &[usize],
    name: Name,
    may_go_on: impl Fn() -> bool,
) -> FoldedCall {
    let mut folded = FoldedCall { name, path: path.to_vec(), steps: 0, result: None };
    let mut call = part_at(root, path).clone();
    while let Some(step) = call.step() {
        if !may_go_on() {
            return folded;
        }
        // Unfolding a `fix` changes nothing that a reader would see.
        if !step.rule.is_bookkeeping() && step.rule != Rule::ITFix {
            folded.steps += 1;
        }
        call = step.result;
    }
    folded.result = Some(replace_at(root, path, call));
    folded
}

/// The name of the function that `d` calls, if only the call itself is left to
/// do. `add(1)(2)` is one call, and so is `id@<Int>(1)`.
fn name_of_ready_call(mut d: &Expr) -> Option<Name> {
    let mut is_applied = false;
    loop {
        match (&d.form, d.parts.as_slice()) {
            (ExprForm::Apply, [function, argument]) => {
                argument.finality()?;
                is_applied = true;
                d = function.uncast();
            }
            (ExprForm::TypeApply(_), [function]) => d = function.uncast(),
            // Any other built-in takes only one step anyway.
            (ExprForm::Builtin(id), [argument])
                if builtins::definition(*id).is_some() =>
            {
                argument.finality()?;
                return Some(Name::new(&builtins::row(*id).name));
            }
            (ExprForm::Fun(name, _), _) if is_applied => return *name,
            _ => return d.function_name().filter(|_| is_applied),
        }
    }
}

/// Lets a function that a step has brought out of a `typfun` or a cast be
/// printed by its name. That takes knowing that it is closed, as it must be
/// where a step can reach.
fn keep_name(step: &Step) {
    if matches!(step.rule, Rule::ITFix | Rule::ITTypLam) {
        part_at(&step.result, &step.path).uncast().is_closed.set(true);
    }
}

/// Whether `d` is printed as a call.
fn is_call(d: &Expr) -> bool {
    matches!(d.form, ExprForm::Apply | ExprForm::Builtin(_) | ExprForm::BuiltinBranch(_))
}

/// Whether a value is a function, or a tuple of them as mutual recursion makes.
fn is_function(value: &Expr) -> bool {
    let is_one =
        |d: &Expr| matches!(d.uncast().form, ExprForm::Fun(..) | ExprForm::TypeFun(..));
    let value = value.uncast();
    match value.form {
        ExprForm::Tuple(_) => !value.parts.is_empty() && value.parts.iter().all(is_one),
        _ => is_one(value),
    }
}

fn part_at<'a>(root: &'a Expr, path: &[usize]) -> &'a Expr {
    path.iter().fold(root, |d, &index| &d.parts[index])
}

/// `root` with `new` in the place of the part at `path`.
fn replace_at(root: &Expr, path: &[usize], new: Expr) -> Expr {
    let Some((&index, rest)) = path.split_first() else { return new };
    let mut parts = root.parts.clone();
    parts[index] = deeper(|| replace_at(&root.parts[index], rest, new));
    Expr::new(root.form.clone(), parts, &root.ty)
}
