//! The examples in the manual are run, and the page of built-ins is made from their table.

use expect_test::expect_file;
use filbert_dynamics::builtin_table;
use filbert_ide::diagnostics::{self, Severity};

use crate::with_live;

/// In a `hazel` block, `# ⇒ VALUE #` ends each cell and the result.
fn check_examples(page: &str) -> usize {
    let blocks = page
        .split("```hazel\n")
        .skip(1)
        .filter_map(|rest| Some(rest.split_once("```")?.0));
    let check = |block: &str| {
        with_live(block, |live, _| {
            let has_errors = diagnostics::of_text(live.analysis)
                .iter()
                .any(|found| found.severity == Severity::Error);
            assert_eq!(
                has_errors,
                block.contains("{!"),
                "{block}\n{:?}",
                diagnostics::of_text(live.analysis)
            );
            let claims = block.match_indices("# ⇒ ").map(|(start, mark)| {
                (
                    start,
                    block[start + mark.len()..]
                        .lines()
                        .next()
                        .unwrap()
                        .strip_suffix(" #")
                        .unwrap(),
                )
            });
            let value =
                |start: usize| {
                    live.outcome.print(
                        &live.outcome.values(live.analysis.program.item_at(
                            (block[..start].trim_end().len() as u32 - 1).into(),
                        ))[0],
                        1000,
                    )
                };
            claims
                .map(|(start, claim)| assert_eq!(value(start), claim, "in\n{block}"))
                .count()
        })
    };
    blocks.map(check).sum()
}

#[test]
fn the_examples_in_the_manual_hold() {
    assert!(check_examples(include_str!("../../../../docs/language.md")) > 25);
    assert!(check_examples(include_str!("../../../../docs/builtins.md")) > 15);
}

#[test]
fn the_page_of_built_ins_is_current() {
    const MARK: &str = "<!-- The rest is made from the table in the source. UPDATE_EXPECT=1 cargo test rewrites it. -->\n";
    let mut page = include_str!("../../../../docs/builtins.md")
        .split_inclusive(MARK)
        .next()
        .unwrap()
        .to_string();
    for section in builtin_table().chunk_by(|a, b| a.section == b.section) {
        page += &format!(
            "\n## {}\n\n| Name | Type | Gives |\n|---|---|---|\n",
            section[0].section
        );
        page.extend(section.iter().map(|row| {
            format!(
                "| `{}` | `{}` | {} |\n",
                row.name,
                row.ty,
                row.description.replace('|', "\\|")
            )
        }));
    }
    expect_file!["../../../../docs/builtins.md"].assert_eq(&page);
}
