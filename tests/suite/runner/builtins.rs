//! Finds the built-ins that lack a case.
//!
//! A built-in function, constant or type is covered by a case that has its name
//! and uses it.

use filbert_dynamics::builtins;
use filbert_ide::Analysis;
use filbert_statics::{Namespace, Reference, Target};
use filbert_suite::Case;

/// The names of the built-ins that none of `cases` covers.
pub fn uncovered(cases: &[Case]) -> Vec<String> {
    let mut names: Vec<_> = builtins().values().iter().map(|(name, _)| name).collect();
    for (namespace, name, _) in builtins().declarations() {
        if *namespace == Namespace::Type {
            names.push(name);
        }
    }

    names.retain(|name| !cases.iter().any(|case| covers(case, name.as_str())));
    names.iter().map(|name| name.to_string()).collect()
}

fn covers(case: &Case, builtin: &str) -> bool {
    if case.name != builtin {
        return false;
    }
    let analysis = Analysis::of(&case.source);
    let items = &analysis.program.items;
    let mut references = items.iter().flat_map(|item| &item.checked.references);
    references
        .any(|reference| reference.name.as_str() == builtin && is_builtin(reference))
}

/// Whether a name may mean a built-in. For a type, the checker does not tell a
/// built-in from one that an earlier item defines.
fn is_builtin(reference: &Reference) -> bool {
    match reference.target {
        Target::Builtin(_) => true,
        Target::Global => reference.namespace == Namespace::Type,
        Target::Local(_) | Target::Member(_) => false,
    }
}

/// Tests [`uncovered`]: neither a case's name nor a use is enough by itself.
pub fn a_gap_is_noticed() -> Result<(), String> {
    let cases = Case::parse_all(
        "# --- abs --- #\nabs(length([]))  # ⇒ 0 #\n\
         # --- pi --- #\nlet pi = 3 in pi  # ⇒ 3 #",
    )?;
    let names = uncovered(&cases);
    let is_uncovered = |builtin: &str| names.iter().any(|name| name == builtin);

    assert!(!is_uncovered("abs"));
    assert!(is_uncovered("length"));
    assert!(is_uncovered("pi"));
    assert!(is_uncovered("Option"));
    Ok(())
}
