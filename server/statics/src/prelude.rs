//! Builds the table of built-ins by checking a Hazel program that declares
//! them, so that their types are written in Hazel's own syntax.
//!
//! The program is a few aliases, and then a line such as
//! `let length: [?] -> Int = ? in` for each built-in value.

use std::sync::{Arc, LazyLock};

use filbert_syntax::parse;

use crate::{builtins::Builtins, checker::Checker};

/// The built-in types, whose constructors are built in with them.
const ALIASES: &str = "
type Option = None + Some(?) in
type Either = Left(?) + Right(?) in
type Ord = Lt + Eq + Gt in
type JSON = Assoc([(String, JSON)]) + Bool(Bool) + Float(Float) + Int(Int) + List([JSON])
  + String(String) + Null in
";

/// The empty table, against which the declarations themselves are checked.
static NO_BUILTINS: LazyLock<Builtins> = LazyLock::new(Builtins::default);

impl Builtins {
    /// Builds the table from the name of each built-in value and the text of
    /// its type. The id of a value is its index in that order.
    pub fn new<'a>(signatures: impl IntoIterator<Item = (&'a str, &'a str)>) -> Self {
        let mut source = ALIASES.to_string();
        for (name, ty) in signatures {
            source += &format!("let {name}: {ty} = ? in\n");
        }
        let program = Checker::new(&NO_BUILTINS).check(Arc::new(parse(&source)));

        let mut builtins = Self::default();
        for item in &program.items {
            for &id in &item.checked.exports {
                let export = &item.checked.definitions[id];
                builtins.add(export.namespace(), export.name, export.ty.clone());
            }
        }
        builtins
    }
}

#[cfg(test)]
mod tests {
    use filbert_syntax::Name;

    use super::*;
    use crate::{core::BuiltinId, namespace::Namespace, testing::ty};

    #[test]
    fn values_are_numbered_in_order_and_may_name_the_aliases() {
        let builtins = Builtins::new([("pi", "Float"), ("first", "[?] -> Option")]);
        assert_eq!(builtins.id(Name::new("first")), Some(BuiltinId(1)));
        assert_eq!(*builtins.ty(BuiltinId(1)), ty("[?] -> None + Some(?)"));

        let some = Name::new("Some");
        let option = ty("None + Some(?)");
        assert_eq!(builtins.declaration(Namespace::Constructor, some), Some(&option));
        assert_eq!(builtins.declaration(Namespace::Type, some), None);
    }
}
