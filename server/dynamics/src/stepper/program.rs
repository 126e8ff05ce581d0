//! A program as one expression.
//!
//! The checker elaborates each item by itself, whereas the paper evaluates a
//! single expression. So the items are nested again, each around the rest:
//! `let x = 1 in x + 1; x` becomes `let x = 1 in (let _ = x + 1 in x)`. An
//! item's imports become the variables that earlier items bind.

use filbert_statics::{Fragment, FragmentLink, Link, Program, core::Role};
use filbert_syntax::deeper;

use super::{
    expr::{Expr, ExprForm, ExprPattern, LetOrigin, PatternForm, VarOwner},
    translate::{Translator, variable},
};
use crate::outcome::{NamedHole, name_holes};

/// How many of the nearest top-level variables a hole's environment has. In the
/// paper it has all of them, but a file of holes would then be quadratic in
/// size. A fill made after some steps can use only the variables that it has.
const GLOBALS_PER_HOLE: usize = 64;

/// The whole program as a closed expression.
pub(super) fn whole(program: &Program) -> Expr {
    let holes = name_holes(program);
    let mut globals = Vec::new();
    let mut items = Vec::new();
    for (index, item) in program.items[..=program.last_expression()].iter().enumerate() {
        let core = &item.checked.core;
        let owner = VarOwner::Item(index as u32);
        let imports = item.links.iter().map(|&link| exported(program, link)).collect();
        let nearest_globals = &globals[globals.len().saturating_sub(GLOBALS_PER_HOLE)..];
        let translator = Translator::new(core, owner, imports)
            .with_holes(holes_of_item(&holes, index), nearest_globals);
        items.push((core.role, translator.term(core.root)));
        globals.extend(core.exports.iter().map(|&local| variable(core, owner, local)));
    }

    // The innermost expression must be built first.
    let (_, mut rest) = items.pop().expect("a program ends in its result");
    for (role, item) in items.into_iter().rev() {
        rest = enclose(role, item, rest);
    }
    rest
}

/// Puts an item around the rest of the program.
fn enclose(role: Role, item: Expr, rest: Expr) -> Expr {
    let ty = rest.ty.clone();

    // `e;` is `let _ = e in`.
    if role == Role::Cell {
        let wildcard = ExprPattern {
            form: PatternForm::Wildcard,
            parts: [].into(),
            ty: item.ty.clone(),
            text: "_".into(),
        };
        return Expr::new(
            ExprForm::Let(wildcard, LetOrigin::TopLevel),
            [item, rest],
            &ty,
        );
    }

    match &item.form {
        // A definition's term is a `let` whose body is the tuple of its
        // variables. The rest of the program takes the place of that body.
        // Each probe on its pattern adds a `let` in between.
        ExprForm::Let(pattern, _) => {
            let form = ExprForm::Let(pattern.clone(), LetOrigin::TopLevel);
            let value = item.parts[0].clone();
            let rest = deeper(|| enclose(role, item.parts[1].clone(), rest));
            Expr::new(form, [value, rest], &ty)
        }
        ExprForm::Filter(action) => {
            let template = item.parts[1].clone();
            Expr::new(ExprForm::Filter(*action), [rest, template], &ty)
        }
        // `type`, `use` and the tuple that ends a definition leave nothing to
        // run.
        _ => rest,
    }
}

/// A fragment that was checked inside the item `host`, with the program's own
/// variables for its imports.
pub(super) fn open_fragment(fragment: &Fragment, program: &Program, host: usize) -> Expr {
    let imports = fragment.links.iter().map(|link| match *link {
        FragmentLink::Export(link) => exported(program, link),
        FragmentLink::Local(local) => {
            let host_core = &program.items[host].checked.core;
            variable(host_core, VarOwner::Item(host as u32), local)
        }
    });
    let core = &fragment.checked.core;
    Translator::new(core, VarOwner::Fragment, imports.collect()).term(core.root)
}

/// The top-level variable that a link leads to.
fn exported(program: &Program, link: Link) -> Expr {
    let core = &program.items[link.item as usize].checked.core;
    let local = core.exports[link.export as usize];
    variable(core, VarOwner::Item(link.item), local)
}

/// The holes of one item, out of the program's, which are ordered by item.
fn holes_of_item(holes: &[NamedHole], item: usize) -> &[NamedHole] {
    let start = holes.partition_point(|hole| hole.item < item);
    let end = holes.partition_point(|hole| hole.item <= item);
    &holes[start..end]
}
