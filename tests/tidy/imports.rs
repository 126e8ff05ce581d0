//! Finds circles among the imports of one crate.
//!
//! Each import is traced through re-exports to the module that defines it. It
//! then counts as an edge between two siblings: the children of the nearest
//! folder that holds both ends.
//!
//! The files inside a folder are parts of one job, and may use one another
//! freely. A circle is a fault if it passes through a folder or through a
//! module at the crate's root.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use syn::{
    ItemMod, UseTree,
    visit::{self, Visit},
};

use crate::sources::{ModulePath, SourceFile};

/// For each module, the siblings that it or its children import from.
type Graph = BTreeMap<ModulePath, BTreeSet<ModulePath>>;

/// A shortest circle through each folder or root module that is on one.
pub fn circles(files: &[SourceFile]) -> Vec<String> {
    let modules = Modules::new(files);
    let graph = modules.graph();
    let must_be_acyclic =
        |module: &&ModulePath| module.len() == 1 || modules.is_folder(module);
    let starts = graph.keys().filter(must_be_acyclic);
    starts.filter_map(|start| circle_through(&graph, start)).collect()
}

/// Searches breadth first for a way back to `start`, and spells it out.
fn circle_through(graph: &Graph, start: &ModulePath) -> Option<String> {
    let mut seen = BTreeSet::new();
    let mut queue = VecDeque::from([(start, start.join("::"))]);
    while let Some((module, way)) = queue.pop_front() {
        for next in graph.get(module).into_iter().flatten() {
            let way = format!("{way} -> {}", next.join("::"));
            if next == start {
                return Some(way);
            }
            if seen.insert(next) {
                queue.push_back((next, way));
            }
        }
    }
    None
}

/// The modules of a crate, with the paths that each one mentions.
struct Modules(BTreeMap<ModulePath, Mentions>);

impl Modules {
    fn new(files: &[SourceFile]) -> Self {
        let read = |file: &SourceFile| {
            let mut mentions = Mentions::default();
            mentions.visit_file(&file.parse());
            (file.module.clone(), mentions)
        };
        Self(files.iter().map(read).collect())
    }

    fn is_folder(&self, module: &ModulePath) -> bool {
        self.0
            .keys()
            .any(|other| other != module && other.starts_with(module))
    }

    fn graph(&self) -> Graph {
        let mut graph = Graph::new();
        for (from, mentions) in &self.0 {
            for path in &mentions.paths {
                let to = self.resolve(from, path);

                // Where one module holds the other, the paths never part.
                let parting =
                    from.iter().zip(&to).position(|(ours, theirs)| ours != theirs);
                if let Some(depth) = parting {
                    let edges = graph.entry(from[..=depth].to_vec()).or_default();
                    edges.insert(to[..=depth].to_vec());
                }
            }
        }
        graph
    }

    /// The module that defines what `path` means inside `module`. A path into
    /// another crate gives the module that imported it.
    fn resolve(&self, module: &ModulePath, path: &[String]) -> ModulePath {
        let mut current = module.clone();
        for (index, name) in path.iter().enumerate() {
            let child = [current.as_slice(), std::slice::from_ref(name)].concat();
            match name.as_str() {
                "crate" => current.clear(),
                "super" => drop(current.pop()),
                "self" => {}
                _ if self.0.contains_key(&child) => current = child,
                // Any other first name is another crate's.
                _ if index == 0 => break,
                _ => {
                    let imported = self.0[&current].imports.get(name);
                    return imported
                        .map_or(current.clone(), |path| self.resolve(&current, path));
                }
            }
        }
        current
    }
}

/// The paths that one file mentions, outside its tests.
#[derive(Default)]
struct Mentions {
    paths: Vec<Vec<String>>,
    /// The path of each name that a `use` brings in.
    imports: BTreeMap<String, Vec<String>>,
}

impl Mentions {
    fn add_use(&mut self, prefix: &[String], tree: &UseTree) {
        let extended = |name: &syn::Ident| [prefix, &[name.to_string()]].concat();
        match tree {
            UseTree::Path(step) => self.add_use(&extended(&step.ident), &step.tree),
            UseTree::Group(group) => {
                for tree in &group.items {
                    self.add_use(prefix, tree);
                }
            }
            UseTree::Name(used) => self.add_import(&used.ident, extended(&used.ident)),
            UseTree::Rename(used) => self.add_import(&used.rename, extended(&used.ident)),
            UseTree::Glob(_) => self.paths.push(prefix.to_vec()),
        }
    }

    fn add_import(&mut self, name: &syn::Ident, path: Vec<String>) {
        self.imports.insert(name.to_string(), path.clone());
        self.paths.push(path);
    }
}

impl Visit<'_> for Mentions {
    fn visit_use_tree(&mut self, tree: &UseTree) {
        self.add_use(&[], tree);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        let names = path.segments.iter().map(|segment| segment.ident.to_string());
        self.paths.push(names.collect());
        visit::visit_path(self, path);
    }

    /// The only modules that are written inside a file are its tests.
    fn visit_item_mod(&mut self, _: &ItemMod) {}

    /// The path in `pub(super)` imports nothing.
    fn visit_visibility(&mut self, _: &syn::Visibility) {}
}
