//! What the editor offers is safe, and asking for it never fails.

use filbert_ide::{
    Analysis, Live, Selection, Settings, TextEdit, TextRange, TextSize,
    actions::{ActionKind, actions},
    completion, highlight, hints, hover, navigation, outline, rename, signature,
};

use crate::{
    ensure, errors, for_all,
    generator::{Flavour, any_program, program},
    run,
};

#[test]
fn an_offered_fill_adds_no_static_error() {
    let mut offered = 0;
    for_all(300, |rng| {
        let flavour = if rng.bool() { Flavour::Holey } else { Flavour::Broken };
        let (analysis, outcome) = run(&program(rng, flavour).text);
        let live = Live {
            analysis: &analysis,
            outcome: &outcome,
            selection: &Selection::default(),
            settings: &Settings::default(),
        };
        let Some(hole) = rng.choice(analysis.holes()) else { return Ok(()) };
        for action in actions(&analysis, Some(live), TextRange::empty(hole.range.start()))
            .iter()
            .filter(|action| matches!(action.kind, ActionKind::Fill | ActionKind::Mend))
        {
            let filled =
                Analysis::of(&TextEdit::apply_all(&action.edits, analysis.text()));
            offered += 1;
            ensure!(
                errors(&filled).len() <= errors(&analysis).len(),
                "{}\n{}\n{:?}",
                filled.text(),
                action.title,
                errors(&filled)
            );
        }
        Ok(())
    });
    assert!(offered > 300, "{offered}");
}

#[test]
fn every_feature_answers_within_the_text_wherever_the_cursor_is() {
    for_all(150, |rng| {
        let whole = any_program(rng).text;
        let (cut, resume) = (
            whole.floor_char_boundary(rng.usize(..whole.len())),
            whole.floor_char_boundary(rng.usize(..whole.len() * 2)),
        );
        let text = format!("{}{}", &whole[..cut], &whole[resume.max(cut)..]);
        let (analysis, outcome) = run(&text);
        let live = Live {
            analysis: &analysis,
            outcome: &outcome,
            selection: &Selection::default(),
            settings: &Settings { type_hints: true, ..Settings::default() },
        };
        let all = analysis.program.file.range();
        let mut ranges: Vec<_> = highlight::highlight(&analysis, all)
            .iter()
            .map(|token| token.range)
            .collect();
        ranges.extend(
            hints::hints(live, all)
                .iter()
                .map(|hint| TextRange::empty(hint.offset)),
        );
        ranges.extend(
            outline::symbols(&analysis)
                .iter()
                .map(|symbol| symbol.range)
                .chain(outline::lenses(live).iter().map(|lens| lens.0)),
        );
        for offset in [(); 8]
            .map(|()| rng.usize(..=text.len()))
            .into_iter()
            .chain([cut, text.len()])
            .map(|offset| TextSize::new(text.floor_char_boundary(offset) as u32))
        {
            let selection = TextRange::new(
                offset,
                TextSize::new(
                    text.floor_char_boundary(usize::from(offset) + rng.usize(..20))
                        as u32,
                ),
            );
            ranges.extend(
                hover::hover(&analysis, Some(live), offset).map(|hover| hover.range),
            );
            ranges.push(completion::complete(&analysis, Some(live), offset).range);
            ranges.extend(
                navigation::references(&analysis, offset)
                    .1
                    .into_iter()
                    .chain(navigation::type_definition(&analysis, offset))
                    .chain(outline::selections(&analysis, offset)),
            );
            let edits = actions(&analysis, Some(live), selection)
                .into_iter()
                .flat_map(|action| action.edits)
                .chain(rename::rename(&analysis, offset, "other").unwrap_or_default());
            ranges.extend(edits.map(|edit| edit.range));
            ensure!(
                signature::signature(&analysis, offset)
                    .is_none_or(|found| found.active <= found.parameters.len()),
                "{text}"
            );
            ensure!(
                !filbert_ide::evaluate::evaluate(live, selection).is_empty()
                    && live.inspect(offset, &["v1".into()]).watches.len() == 1,
                "{text}"
            );
            ensure!(
                filbert_ide::steps::of_selection(live, selection, false)
                    .is_ok_and(|steps| !steps.is_empty())
                    || !selection.is_empty(),
                "{text}"
            );
        }
        ensure!(
            ranges
                .iter()
                .all(|&range| text.get(std::ops::Range::<usize>::from(range)).is_some()),
            "{text}"
        );
        Ok(())
    });
}
