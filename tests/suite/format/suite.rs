//! Makes a test of each case in a folder, and runs them as `cargo test` would.
//!
//! The case `empty` of `lists/patterns.hz` is the test
//! `lists::patterns::empty`.

use std::{
    fs,
    path::{Path, PathBuf},
    process::ExitCode,
};

use libtest_mimic::{Arguments, Trial as Test};

use crate::{
    case::Case,
    compare::{Runner, compare},
};

/// The tests of one test binary.
#[derive(Default)]
pub struct Suite {
    tests: Vec<Test>,
    cases: Vec<Case>,
}

impl Suite {
    /// Reads every `.hz` file under `folder`, for `R` to run. A file that is
    /// malformed becomes one failing test.
    pub fn read<R: Runner>(folder: impl AsRef<Path>) -> Self {
        let folder = folder.as_ref();
        let mut suite = Self::default();
        for path in hazel_files(folder) {
            let module = module_name(folder, &path);
            let text = fs::read_to_string(&path).map_err(|error| error.to_string());
            match text.and_then(|text| Case::parse_all(&text)) {
                Ok(cases) => suite.add_cases::<R>(&path, &module, cases),
                Err(fault) => {
                    let report = format!("{}\n{fault}", path.display());
                    suite.add_test(&module, || Err(report));
                }
            }
        }
        suite
    }

    fn add_cases<R: Runner>(&mut self, path: &Path, module: &str, cases: Vec<Case>) {
        for case in cases {
            self.cases.push(case.clone());
            let file = path.display().to_string();
            self.add_test(&format!("{module}::{}", case.name), move || {
                compare::<R>(&case).map_err(|difference| format!("{file}\n{difference}"))
            });
        }
    }

    /// Adds a test that is written in Rust.
    pub fn add_test(
        &mut self,
        name: &str,
        test: impl FnOnce() -> Result<(), String> + Send + 'static,
    ) {
        self.tests.push(Test::test(name, || Ok(test()?)));
    }

    /// Adds a test that fails if `uncovered`, given all the cases, names
    /// anything that lacks one.
    pub fn add_coverage_test(
        &mut self,
        name: &str,
        uncovered: fn(&[Case]) -> Vec<String>,
    ) {
        let cases = self.cases.clone();
        self.add_test(name, move || {
            let names = uncovered(&cases);
            if names.is_empty() {
                Ok(())
            } else {
                Err(format!("These have no case:\n  {}", names.join("\n  ")))
            }
        });
    }

    /// Runs the tests that the command line selects.
    pub fn run(self) -> ExitCode {
        libtest_mimic::run(&Arguments::from_args(), self.tests).exit_code()
    }
}

/// The `.hz` files in `folder` and below it, in the order of their paths.
fn hazel_files(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).expect("a folder of cases can be listed") {
        let path = entry.expect("a folder's entry can be read").path();
        if path.is_dir() {
            files.extend(hazel_files(&path));
        } else if path.extension().is_some_and(|extension| extension == "hz") {
            files.push(path);
        }
    }
    files.sort();
    files
}

/// `lists::patterns` for the file `lists/patterns.hz` under `folder`.
fn module_name(folder: &Path, file: &Path) -> String {
    let relative = file.strip_prefix(folder).unwrap_or(file).with_extension("");
    let parts: Vec<_> = relative.iter().map(|part| part.to_string_lossy()).collect();
    parts.join("::")
}
