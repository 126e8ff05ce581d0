//! The hints inside a selected call: the value of each `let`, and a mark on
//! each rule or branch that was taken.

use filbert_dynamics::{
    Value,
    calls::{bare, binders},
};
use filbert_statics::core::{Core, LocalKind, PatternId, PatternKind, TermId, TermKind};
use filbert_syntax::{TextRange, TextSize};
use unicode_width::UnicodeWidthStr;

use crate::{
    document::text::cut,
    features::{
        calls::branches::ShownBody,
        hints::{collector::HintCollector, items::is_literal},
    },
    live::{Live, calls::wording},
};

/// How many hints of `let`s and branches one line gets, however much is on it.
const MAX_PER_LINE: usize = 3;

/// The columns of a rule's pattern, where it says which rule was taken.
const PATTERN_WIDTH: usize = 20;

impl HintCollector<'_> {
    /// Adds the details of a body that are in view.
    pub(super) fn add_details(&mut self, body: &ShownBody) {
        let mut details = DetailFinder::new(self.live, body).all();
        details.sort_by_key(|detail| detail.offset);
        let line_end = |detail: &Detail| self.line_end_in_view(detail.offset);
        let in_view: Vec<_> =
            details.iter().filter_map(|it| Some((line_end(it)?, it))).collect();

        for of_line in in_view.chunk_by(|(first, _), (second, _)| first == second) {
            for &(end, detail) in of_line.iter().take(MAX_PER_LINE) {
                self.add_detail(end, detail, of_line.len() == 1);
            }
        }
    }

    /// Adds the hint of a detail, which may be the only one of its body on its
    /// line.
    fn add_detail(&mut self, end: TextSize, detail: &Detail, is_only: bool) {
        let Live { analysis, outcome, .. } = self.live;
        let line = *self.line(end);
        let mut bindings = detail.bindings.clone();
        bindings.retain(|(_, value)| !self.is_evident(end, value));

        // The hints of a hole on this line have given the variables.
        if line.has_closures {
            bindings.clear();
        }
        let room = self.room(end, 0);
        let text = |width| wording::bindings_text(outcome, bindings.clone(), width);

        let label = match (detail.kind, &bindings[..]) {
            (DetailKind::Let { .. }, []) => return,
            // The name goes without saying if nothing else is on the line.
            (DetailKind::Let { is_variable: true }, [(_, value)])
                if is_only && line.is_empty() =>
            {
                format!("= {}", self.print(value))
            }
            (DetailKind::Let { .. }, _) => text(room),
            (DetailKind::Rule { pattern: Some(pattern) }, []) => {
                format!(
                    "◀ | {} =>",
                    wording::one_line(&analysis.text()[pattern], PATTERN_WIDTH)
                )
            }
            (DetailKind::Rule { pattern: None }, []) | (DetailKind::Keyword(None), _) => {
                "◀ taken".into()
            }
            (DetailKind::Rule { .. }, _) => format!("◀ {}", text(room.saturating_sub(2))),
            (DetailKind::Keyword(Some(keyword)), _) => format!("◀ {keyword}"),
        };

        // A line that is full has only its first detail.
        let label = cut(&label, room);
        if !line.has_detail || label.width() <= self.free_width(end) {
            self.line(end).has_detail = true;
            self.add(end, &label, None);
        }
    }
}

/// A `let` or a branch of a selected call.
struct Detail<'a> {
    /// Where it is in the file.
    offset: TextSize,
    kind: DetailKind,
    /// The variables that it binds, apart from functions.
    bindings: Vec<(&'static str, &'a Value)>,
}

#[derive(Clone, Copy)]
enum DetailKind {
    Let {
        is_variable: bool,
    },
    /// The rule that was taken. Its pattern is given if other rules share its
    /// line.
    Rule {
        pattern: Option<TextRange>,
    },
    /// The `then` or the `else` that was taken. It is given if its line has
    /// both.
    Keyword(Option<&'static str>),
}

/// Finds the details of one body.
struct DetailFinder<'a> {
    live: Live<'a>,
    body: &'a ShownBody<'a>,
    core: &'a Core,
    /// Where the body's item starts in the file.
    start: TextSize,
}

impl<'a> DetailFinder<'a> {
    fn new(live: Live<'a>, body: &'a ShownBody<'a>) -> Self {
        let item = &live.outcome.program.items[body.item];
        Self {
            live,
            body,
            core: &item.checked.core,
            start: item.start,
        }
    }

    fn all(&self) -> Vec<Detail<'a>> {
        let nesting = self.live.outcome.calls().nesting(self.body.item);
        let terms = nesting.terms_of(self.body.function.map(|function| function.id.term));
        let telling = terms.iter().filter(|&&term| is_telling(self.core, term));
        let details = telling.filter_map(|&term| match &self.core[term].kind {
            TermKind::Let { pattern, .. } => self.of_let(*pattern),
            TermKind::Case { rules, .. } => self.of_case(rules),
            TermKind::If { then, otherwise, .. } => self.of_if(*then, *otherwise),
            _ => None,
        });
        details.collect()
    }

    fn of_let(&self, pattern: PatternId) -> Option<Detail<'a>> {
        let bindings =
            Some(self.bindings(pattern)).filter(|bindings| !bindings.is_empty())?;
        let is_variable = matches!(self.core[pattern].kind, PatternKind::Bind(_));
        let offset = self.range_of(pattern).start();
        Some(Detail {
            offset,
            kind: DetailKind::Let { is_variable },
            bindings,
        })
    }

    fn of_case(&self, rules: &[(PatternId, TermId)]) -> Option<Detail<'a>> {
        let record = &self.body.call.record;
        let &(taken, _) = rules.iter().find(|&&(_, body)| record.has_reached(body))?;
        let line =
            |pattern| self.live.analysis.lines.line(self.range_of(pattern).start());
        let shares_line = rules
            .iter()
            .any(|&(other, _)| other != taken && line(other) == line(taken));

        let range = self.range_of(taken);
        Some(Detail {
            offset: range.start(),
            kind: DetailKind::Rule { pattern: shares_line.then_some(range) },
            bindings: self.bindings(taken),
        })
    }

    fn of_if(&self, then: TermId, otherwise: TermId) -> Option<Detail<'a>> {
        // Of a chain of `else if`, only the last step is marked.
        let record = &self.body.call.record;
        let goes_on =
            matches!(self.core[bare(self.core, otherwise)].kind, TermKind::If { .. });
        let (keyword, branch) = if record.has_reached(then) {
            ("then", then)
        } else if record.has_reached(otherwise) && !goes_on {
            ("else", otherwise)
        } else {
            return None;
        };

        // The mark goes on the keyword's line, unless a comment hides that.
        let analysis = self.live.analysis;
        let branch_start = self.core[branch].range.start() + self.start;
        let before = analysis.text()[..branch_start.into()]
            .trim_end_matches(|c: char| c.is_whitespace() || c == '(');
        let offset =
            if before.ends_with(keyword) { TextSize::of(before) } else { branch_start };

        let line = &analysis.text()[analysis.lines.line_range(offset)];
        let has_both = line.contains("then") && line.contains("else");
        Some(Detail {
            offset,
            kind: DetailKind::Keyword(has_both.then_some(keyword)),
            bindings: Vec::new(),
        })
    }

    /// The variables of a pattern that the call has bound, apart from
    /// functions.
    fn bindings(&self, pattern: PatternId) -> Vec<(&'static str, &'a Value)> {
        let record = &self.body.call.record;
        wording::variables_of(self.live.outcome, self.body.item, pattern)
            .filter_map(|(name, local)| Some((name, record.variable(local)?)))
            .filter(|(_, value)| !value.is_function())
            .collect()
    }

    fn range_of(&self, pattern: PatternId) -> TextRange {
        self.core[pattern].range + self.start
    }
}

/// Whether a term may get a hint: it is an `if`, a `case`, or a `let` of local
/// variables whose value is not there to be read.
pub(super) fn is_telling(core: &Core, term: TermId) -> bool {
    match core[term].kind {
        TermKind::If { .. } | TermKind::Case { .. } => true,
        TermKind::Let { pattern, value, .. } => {
            let is_function = matches!(core[bare(core, value)].kind, TermKind::Fix(..));
            let mut locals =
                binders(core, pattern).into_iter().map(|(_, local)| &core[local]);
            let has_local = locals.any(|local| local.kind == LocalKind::Inner);
            !is_function && has_local && !is_literal(core, value)
        }
        _ => false,
    }
}
