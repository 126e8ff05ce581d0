//! Rules that let the project be cloned on Windows, where Git writes a symbolic
//! link as a text file that holds its target.

use std::{fs, path::Path};

use walkdir::{DirEntry, WalkDir};

/// The folders that tools fill, and that Git does not track.
const UNTRACKED: [&str; 3] = [".git", "target", "node_modules"];

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

#[test]
fn no_file_is_a_symbolic_link() {
    let is_tracked =
        |entry: &DirEntry| !UNTRACKED.iter().any(|&name| entry.file_name() == name);
    let links: Vec<_> = WalkDir::new(ROOT)
        .min_depth(1)
        .into_iter()
        .filter_entry(is_tracked)
        .map(|entry| entry.expect("the project can be listed"))
        .filter(DirEntry::path_is_symlink)
        .map(DirEntry::into_path)
        .collect();
    assert!(links.is_empty(), "replace these with copies: {links:#?}");
}

#[test]
fn each_editor_has_the_highlights_of_the_grammar() {
    let read = |path: &str| {
        fs::read_to_string(Path::new(ROOT).join(path)).expect("the query can be read")
    };
    let original = "server/grammar/queries/highlights.scm";
    for editor in ["helix", "neovim"] {
        let copy = format!("editors/{editor}/queries/hazel/highlights.scm");
        assert!(read(&copy) == read(original), "copy {original} to {copy}");
    }
}
