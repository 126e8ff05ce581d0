//! Compiles the generated parser and the hand-written scanner.
//!
//! `src/parser.c` is checked in, so building needs a C compiler but not the
//! tree-sitter command.

const SOURCES: [&str; 2] = ["src/parser.c", "src/scanner.c"];

fn main() {
    cc::Build::new()
        .std("c11")
        .include("src")
        .files(SOURCES)
        .compile("tree-sitter-hazel");

    for source in SOURCES {
        println!("cargo:rerun-if-changed={source}");
    }
}
