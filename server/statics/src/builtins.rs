//! The names that are in scope from the start.

use std::sync::LazyLock;

use filbert_syntax::{Name, parse};
use rustc_hash::FxHashMap;

use crate::{Checker, DefinitionKind, Namespace, Type, core::BuiltinId};

const ALIASES: &str = "
type Option = None + Some(?) in
type Either = Left(?) + Right(?) in
type Ord = Lt + Eq + Gt in
type JSON = Assoc([(String, JSON)]) + Bool(Bool) + Float(Float) + Int(Int) + List([JSON])
  + String(String) + Null in
";

/// The types of the built-ins. Their meaning is the evaluator's business.
#[derive(Debug, Default)]
pub struct Builtins {
    values: Vec<(Name, Type)>,
    ids: FxHashMap<Name, BuiltinId>,
    /// Aliases and constructors.
    declarations: Vec<(Namespace, Name, Type)>,
}

impl Builtins {
    /// Takes each name with the text of its type. A built-in's id is its place in that order.
    pub fn new<'a>(signatures: impl IntoIterator<Item = (&'a str, &'a str)>) -> Self {
        let signatures = signatures
            .into_iter()
            .map(|(name, ty)| format!("let {name}: {ty} = ? in\n"));
        let source: String =
            [ALIASES.to_string()].into_iter().chain(signatures).collect();
        static NONE: LazyLock<Builtins> = LazyLock::new(Builtins::default);
        let program = Checker::new(&NONE).check(parse(&source).into());
        let mut builtins = Self::default();
        for item in program.items.iter().map(|item| &item.checked) {
            for definition in item.exports.iter().map(|&id| &item.definitions[id]) {
                let (name, ty) = (definition.name, definition.ty.clone());
                if let DefinitionKind::Variable(_) = definition.kind {
                    builtins.ids.insert(name, BuiltinId(builtins.values.len() as u16));
                    builtins.values.push((name, ty));
                } else {
                    builtins.declarations.push((definition.namespace(), name, ty));
                }
            }
        }
        builtins
    }

    pub fn id(&self, name: Name) -> Option<BuiltinId> {
        self.ids.get(&name).copied()
    }

    pub fn ty(&self, id: BuiltinId) -> &Type {
        &self.values[usize::from(id.0)].1
    }

    pub fn values(&self) -> &[(Name, Type)] {
        &self.values
    }

    /// The built-in aliases with their meanings, and constructors with their sums.
    pub fn declarations(&self) -> &[(Namespace, Name, Type)] {
        &self.declarations
    }

    pub fn declaration(&self, namespace: Namespace, name: Name) -> Option<&Type> {
        let found = self
            .declarations
            .iter()
            .find(|entry| (entry.0, entry.1) == (namespace, name));
        found.map(|entry| &entry.2)
    }
}
