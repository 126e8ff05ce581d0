//! Evaluates an expression that the user selects or types, in the scope of a place in the program.

use filbert_dynamics::{InstanceId, Outcome, Pause, Value};
use filbert_statics::{Fragment, FragmentLink, Type};
use filbert_syntax::{TextRange, TextSize};

use crate::{
    document::{Analysis, text::cut},
    live::Live,
};

/// It runs between the program's own slices, so it has a budget of its own: a fraction of a second.
const STEPS: u64 = 50_000_000;
const MESSAGE_WIDTH: usize = 600;

pub(crate) struct Evaluated {
    pub value: Value,
    pub ty: Type,
}

/// The result of the program, or the value of a selection, as a message.
pub fn evaluate(live: Live, range: TextRange) -> String {
    let print = |value| cut(&live.outcome.print(value, 4 * MESSAGE_WIDTH), MESSAGE_WIDTH);
    if live.analysis.text()[range].trim().is_empty()
        || is_everything(live.analysis, range)
    {
        return format!(
            "{} : {}",
            print(live.outcome.result()),
            live.analysis.program.ty()
        );
    }
    let fragment = live.analysis.fragment_at(range);
    let instance = live.closure_for(&fragment, range.start());
    match live.run(&fragment, instance, STEPS) {
        Ok(Evaluated { value, ty }) => {
            let place = instance
                .map(|id| format!(", in instance {}", live.outcome.label(id)))
                .unwrap_or_default();
            format!("{} : {ty}{place}", print(&value))
        }
        Err(why) => why,
    }
}

pub(crate) fn is_everything(analysis: &Analysis, range: TextRange) -> bool {
    let items = &analysis.program.items;
    range.start() <= items[0].start
        && items.last().is_some_and(|last| last.range().end() <= range.end())
}

impl Analysis {
    /// A selection, checked in the scope that it has in the text.
    pub(crate) fn fragment_at(&self, range: TextRange) -> Fragment {
        let text = &self.text()[range];
        let start =
            range.start() + TextSize::of(&text[..text.len() - text.trim_start().len()]);
        let range = TextRange::at(start, TextSize::of(text.trim()));
        let first = self
            .exprs_around(TextRange::empty(start))
            .into_iter()
            .rfind(|place| place.range().start() == start);
        let place = first.or_else(|| self.exprs_around(range).into_iter().next());
        let goal = place.filter(|place| place.range() == range).and_then(|place| {
            place
                .info()
                .expected
                .as_ref()
                .filter(|ty| ty.is_consistent_with(&place.info().actual))
        });
        let item = place.map_or(self.program.item_at(start), |place| place.item);
        self.program.check_fragment(
            item,
            place.as_ref().map(|place| place.info()),
            text.trim().trim_end_matches(';'),
            goal.filter(|ty| ty.is_precise()),
        )
    }
}

impl Live<'_> {
    /// The selected instance of a hole whose closure has the fragment's local variables, if it uses any.
    pub(crate) fn closure_for(
        &self,
        fragment: &Fragment,
        offset: TextSize,
    ) -> Option<InstanceId> {
        fragment
            .links
            .iter()
            .find(|link| matches!(link, FragmentLink::Local(_)))?;
        self.nearest_instance(offset, |id| {
            self.outcome.imports_of(fragment, Some(id)).is_some()
        })
    }

    pub(crate) fn imports_for(
        &self,
        fragment: &Fragment,
        instance: Option<InstanceId>,
    ) -> Result<Vec<Value>, String> {
        if let Some(problem) = fragment.file.problems.first() {
            return Err(format!("This is not a whole expression. {}", problem.message));
        }
        self.outcome.imports_of(fragment, instance).ok_or_else(|| {
            "This uses local variables. Put a hole `?` in their scope, and its closure will give them values.".into()
        })
    }

    pub(crate) fn run(
        &self,
        fragment: &Fragment,
        instance: Option<InstanceId>,
        steps: u64,
    ) -> Result<Evaluated, String> {
        let imports = self.imports_for(fragment, instance)?;
        let core = &fragment.checked.core;
        match Outcome::evaluate(fragment, &imports, steps) {
            Ok(value) => Ok(Evaluated { value, ty: core[core.root].ty.clone() }),
            Err(Pause::OutOfMemory) => Err("This needs more memory than the limit allows.".into()),
            Err(_) => Err("This takes too long to evaluate here. Make it a top-level item, which runs in the background.".into()),
        }
    }
}
