//! Shorthands for this crate's unit tests.

use std::sync::{Arc, LazyLock};

use filbert_syntax::{Name, parse};

use crate::{
    builtins::Builtins, checker::Checker, labels::Labels, program::Program, types::Type,
};

/// A checker whose only built-in value is `length`.
pub(crate) fn checker() -> Checker {
    static BUILTINS: LazyLock<Builtins> =
        LazyLock::new(|| Builtins::new([("length", "[?] -> Int")]));
    Checker::new(&BUILTINS)
}

/// Checks a program that has no syntax problems.
pub(crate) fn check(text: &str) -> Arc<Program> {
    let file = parse(text);
    assert!(file.problems.is_empty(), "{text}: {:?}", file.problems);
    checker().check(Arc::new(file))
}

/// The type that is written as `text`, which must have no problems.
pub(crate) fn ty(text: &str) -> Type {
    let program = check(&format!("? : ({text})"));
    let problems = &program.items[0].checked.problems;
    assert!(problems.is_empty(), "{text}: {problems:?}");
    program.ty()
}

/// The type `(first, second)`, for parts that no text can spell.
pub(crate) fn pair(first: Type, second: Type) -> Type {
    Type::tuple(Labels::plain(2), vec![first, second])
}

/// Pairs a type with itself again and again, so that no walk over the result as
/// a tree would ever end.
pub(crate) fn doubled(leaf: Type, times: usize) -> Type {
    (0..times).fold(leaf, |half, _| pair(half.clone(), half))
}

/// The labels in a text such as `"a _ b"`, where `_` is a field without one.
pub(crate) fn labels(text: &str) -> Vec<Option<Name>> {
    let label = |word| (word != "_").then(|| Name::new(word));
    text.split_whitespace().map(label).collect()
}
