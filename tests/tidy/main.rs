//! Rules about the source code that neither the compiler nor Clippy checks.
//!
//! A rule that takes some analysis is tested twice: on the project, where it
//! must find nothing, and on a small example that breaks it.

mod checkout;
mod imports;
mod sources;
mod statements;

use sources::SourceFile;

#[test]
fn every_module_opens_with_a_comment() {
    let files = sources::of_all_crates().into_iter().flatten();
    let silent: Vec<_> = files
        .filter(|file| !file.text.starts_with("//!"))
        .map(|file| file.path)
        .collect();
    assert!(silent.is_empty(), "say what these are for, and how they work: {silent:#?}");
}

/// The workspace denies `unsafe`, so a file that has any must allow it.
#[test]
fn only_the_machine_allows_unsafe_code() {
    let files = sources::of_all_crates().into_iter().flatten();
    let mut allowing: Vec<_> =
        files.filter(|file| file.text.contains("(unsafe_code)")).collect();
    allowing.retain(|file| !file.text.contains("forbid(unsafe_code)"));
    let paths: Vec<_> = allowing.iter().map(|file| file.path.as_str()).collect();
    assert_eq!(
        paths,
        [
            "server/vm/src/machine/dispatch.rs",
            "server/vm/src/machine/registers.rs",
            "server/vm/src/value/heap.rs",
        ]
    );
}

#[test]
fn no_folders_import_one_another_in_a_circle() {
    for files in sources::of_all_crates() {
        let circles = imports::circles(&files);
        assert!(circles.is_empty(), "in the crate of {}: {circles:#?}", files[0].path);
    }
}

#[test]
fn a_circle_is_found_even_through_a_re_export() {
    let with_b = |text| {
        let files = [
            SourceFile::new("lib.rs", "mod a; mod b; pub use a::Thing;"),
            SourceFile::new("a/mod.rs", "mod inner; pub use inner::Thing;"),
            SourceFile::new("a/inner.rs", "use super::super::b::{self, Other};"),
            SourceFile::new("b.rs", text),
        ];
        imports::circles(&files)
    };
    assert_eq!(with_b("use std::fmt;"), [""; 0]);
    assert_eq!(with_b("use crate::Thing;"), ["a -> b -> a", "b -> a -> b"]);
    assert_eq!(with_b("fn f(_: crate::a::Thing) {}"), ["a -> b -> a", "b -> a -> b"]);
}

#[test]
fn no_statement_binds_a_tuple_of_unrelated_values() {
    let files = sources::of_all_crates().into_iter().flatten();
    let squeezed: Vec<_> = files
        .filter(|file| statements::squeezed(file) > 0)
        .map(|file| file.path)
        .collect();
    assert!(squeezed.is_empty(), "write one statement for each value in {squeezed:#?}");
}

#[test]
fn a_squeezed_statement_is_found() {
    let count = |body| {
        statements::squeezed(&SourceFile::new("lib.rs", &format!("fn f() {{ {body} }}")))
    };
    assert_eq!(count("let (a, b) = (1, 2);"), 1);
    assert_eq!(count("(a, b) = (1, 2);"), 1);
    assert_eq!(count("let (a, b) = pair();"), 0);
    assert_eq!(count("let (Some(a), Some(b)) = (x, y) else { return };"), 0);
}
