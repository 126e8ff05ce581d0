//! Reads and parses the source files of the project's own crates.

use std::{fs, path::Path};

/// The root folder of each crate's modules. The grammar is left out: its Rust
/// is only the declaration of a C function.
const CRATES: [&str; 6] = [
    "server/syntax/src",
    "server/statics/src",
    "server/vm/src",
    "server/dynamics/src",
    "server/ide/src",
    "server/filbert",
];

/// The names that lead from a crate's root to one of its modules.
pub type ModulePath = Vec<String>;

pub struct SourceFile {
    /// The path to show in a message.
    pub path: String,
    pub module: ModulePath,
    pub text: String,
}

impl SourceFile {
    /// A file whose path counts from its crate's root folder.
    pub fn new(path: &str, text: &str) -> Self {
        let stem = path.trim_end_matches(".rs");
        let mut module: ModulePath = stem.split('/').map(String::from).collect();

        // These files are the module of their folder.
        module.pop_if(|name| matches!(name.as_str(), "mod" | "lib" | "main"));
        Self { path: path.into(), module, text: text.into() }
    }

    pub fn parse(&self) -> syn::File {
        syn::parse_file(&self.text)
            .unwrap_or_else(|error| panic!("{}: {error}", self.path))
    }
}

/// The files of each crate, sorted by path, without those that are only tests.
pub fn of_all_crates() -> Vec<Vec<SourceFile>> {
    CRATES.into_iter().map(of_crate).collect()
}

fn of_crate(folder: &str) -> Vec<SourceFile> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
    let mut files = Vec::new();
    for entry in walkdir::WalkDir::new(&root).sort_by_file_name() {
        let entry = entry.expect("the sources can be listed");
        let path = entry.path().strip_prefix(&root).expect("the walk stays inside");
        let path = path.to_string_lossy().replace('\\', "/");
        if path.ends_with(".rs") && entry.file_name() != "tests.rs" {
            let text = fs::read_to_string(entry.path()).expect("the sources can be read");
            let file = SourceFile::new(&path, &text);
            files.push(SourceFile { path: format!("{folder}/{path}"), ..file });
        }
    }
    assert!(!files.is_empty(), "{folder} has no sources");
    files
}
