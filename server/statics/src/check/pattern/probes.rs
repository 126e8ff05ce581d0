//! Probes on patterns.
//!
//! Only a term can be a probe in the core. So a pattern is elaborated without
//! its probes, and they are put before the body that the pattern guards. A
//! probe on a variable reads that variable:
//!
//! ```text
//! fun ^^probe(x) -> e   becomes   fun x -> ^^probe(x); e
//! ```
//!
//! Any other pattern has no name for its value. Then a hidden local holds the
//! whole value, and is taken apart a second time, down to the probe:
//!
//! ```text
//! case v | Some(^^probe([_])) => e end   becomes
//! let whole = v in
//! case whole | Some([_]) => let Some(part) = whole in ^^probe(part); e end
//! ```
//!
//! The pattern itself stays as it is, so it matches and binds as it would
//! without probes. A probe is no use of a variable.

use filbert_syntax::{
    TextRange, TextSize,
    ast::{PatId, PatKind},
    deeper,
};
use rustc_hash::FxHashMap;

use crate::{
    check::{ItemChecker, statement::Prefix},
    core::{LocalId, PatternId, PatternKind, TermId, TermKind},
};

/// A `^^probe(…)` around a pattern.
pub(in crate::check) struct PatternProbe {
    pattern: PatternId,
    /// The range of the projector, with its name and brackets.
    range: TextRange,
}

/// The ranges of the probes around each pattern that has any.
type ProbeRanges = FxHashMap<PatternId, Vec<TextRange>>;

/// The statements that take the samples of one whole pattern.
#[derive(Default)]
pub(in crate::check) struct Sampling {
    /// The local that must hold the whole value, if the statements need it.
    whole: Option<LocalId>,
    /// The statements, which run once the pattern has been matched.
    prefixes: Vec<Prefix>,
}

impl ItemChecker<'_> {
    /// Notes the probe on the core `pattern`, if the text `id` is a probe. Any
    /// other projector is a matter of display.
    pub(in crate::check) fn note_probe(&mut self, id: PatId, pattern: PatternId) {
        if let PatKind::Projector(kind, _) = self.item[id].kind
            && kind.as_str() == "probe"
        {
            let range = self.item[id].range;
            self.out.pattern_probes.push(PatternProbe { pattern, range });
        }
    }

    /// Notes the probes around the `f(x)` of `let f(x) = …`. They see what that
    /// binds, which is the `function`.
    pub(in crate::check) fn note_header_probes(
        &mut self,
        mut header: PatId,
        function: PatternId,
    ) {
        while let PatKind::Parens(inner)
        | PatKind::Projector(_, inner)
        | PatKind::Annotate(inner, _) = self.item[header].kind
        {
            self.note_probe(header, function);
            header = inner;
        }
    }

    /// The sampling for the whole pattern that has just been checked.
    pub(in crate::check) fn sampling(&mut self, pattern: PatternId) -> Sampling {
        let mut of_variables = Vec::new();
        let mut others = Vec::new();
        for probe in std::mem::take(&mut self.out.pattern_probes) {
            match self.out.patterns[probe.pattern].kind {
                PatternKind::Bind(local) => {
                    of_variables.push(self.sample(local, probe.range));
                }
                _ => others.push(probe),
            }
        }
        let mut sampling = self.sampling_from_whole(pattern, others);
        sampling.prefixes.extend(of_variables);
        sampling
    }

    /// The sampling for the pattern of a `fix`, which has just been checked.
    /// To read one of its variables would run the `fix` again, without end.
    pub(in crate::check) fn fix_sampling(&mut self, pattern: PatternId) -> Sampling {
        let probes = std::mem::take(&mut self.out.pattern_probes);
        self.sampling_from_whole(pattern, probes)
    }

    /// The statement `let pattern = value in`, and those that sample it.
    pub(in crate::check) fn sampled_let(
        &mut self,
        pattern: PatternId,
        mut value: TermId,
        sampling: Sampling,
        start: TextSize,
    ) -> Vec<Prefix> {
        let mut prefixes = Vec::new();
        if let Some(whole) = sampling.whole {
            prefixes.push(self.bind_hidden(whole, value));
            value = self.local_term(whole, self.out.terms[value].range);
        }
        prefixes.push(Prefix::Let { pattern, value, start });
        prefixes.extend(sampling.prefixes);
        prefixes.into_iter().map(|prefix| prefix.starting_at(start)).collect()
    }

    /// The parameter and the body of a function that samples its argument.
    pub(in crate::check) fn sampled_function(
        &mut self,
        param: PatternId,
        sampling: Sampling,
        body: TermId,
    ) -> (PatternId, TermId) {
        let Some(whole) = sampling.whole else {
            return (param, self.before(sampling.prefixes, body));
        };
        let mut prefixes = vec![self.match_hidden(param, whole)];
        prefixes.extend(sampling.prefixes);
        (self.hidden_pattern(whole), self.before(prefixes, body))
    }

    /// The body of a rule that samples the scrutinee. `scrutinee` is the hidden
    /// local that holds it, which the first rule that needs one makes.
    pub(in crate::check) fn sampled_rule(
        &mut self,
        sampling: Sampling,
        body: TermId,
        scrutinee: &mut Option<LocalId>,
    ) -> TermId {
        let mut prefixes = Vec::new();
        if let Some(whole) = sampling.whole {
            let local = self.out.locals[whole].clone();
            let shared = *scrutinee
                .get_or_insert_with(|| self.hidden_local(&local.ty, local.range));
            let value = self.local_term(shared, local.range);
            prefixes.push(self.bind_hidden(whole, value));
        }
        prefixes.extend(sampling.prefixes);
        self.before(prefixes, body)
    }

    /// A term that has the value of `fix`, and samples it.
    pub(in crate::check) fn sampled_fix(
        &mut self,
        fix: TermId,
        sampling: Sampling,
    ) -> TermId {
        let Some(whole) = sampling.whole else { return fix };
        let mut prefixes = vec![self.bind_hidden(whole, fix)];
        prefixes.extend(sampling.prefixes);
        let value = self.local_term(whole, self.out.terms[fix].range);
        self.before(prefixes, value)
    }

    /// The statement `let local = value in`, for a hidden local.
    pub(in crate::check) fn bind_hidden(
        &mut self,
        local: LocalId,
        value: TermId,
    ) -> Prefix {
        let pattern = self.hidden_pattern(local);
        Prefix::Let {
            pattern,
            value,
            start: self.out.terms[value].range.start(),
        }
    }

    /// Puts statements before `body`. They have no text, so they take its
    /// range.
    pub(in crate::check) fn before(
        &mut self,
        prefixes: Vec<Prefix>,
        body: TermId,
    ) -> TermId {
        let start = self.out.terms[body].range.start();
        let prefixes = prefixes.into_iter().map(|prefix| prefix.starting_at(start));
        self.enclose(prefixes.collect(), body)
    }

    /// The sampling that takes the whole value apart to reach each probe.
    fn sampling_from_whole(
        &mut self,
        pattern: PatternId,
        probes: Vec<PatternProbe>,
    ) -> Sampling {
        if probes.is_empty() {
            return Sampling::default();
        }
        let mut ranges = ProbeRanges::default();
        for probe in probes {
            ranges.entry(probe.pattern).or_default().push(probe.range);
        }

        let mut prefixes = Vec::new();
        let whole = self.sample_part(pattern, &ranges, &mut prefixes);
        prefixes.reverse();
        Sampling { whole, prefixes }
    }

    /// Adds the statements for the probes on and inside `pattern`, last first.
    /// Gives the local that must hold its value, unless it has no probe.
    fn sample_part(
        &mut self,
        pattern: PatternId,
        ranges: &ProbeRanges,
        reversed: &mut Vec<Prefix>,
    ) -> Option<LocalId> {
        let original = self.out.patterns[pattern].clone();
        let mut part_locals = FxHashMap::default();
        original.kind.for_each_child(|part| {
            if let Some(local) = deeper(|| self.sample_part(part, ranges, reversed)) {
                part_locals.insert(part, local);
            }
        });
        let own_ranges = ranges.get(&pattern).map_or(&[][..], Vec::as_slice);
        if own_ranges.is_empty() && part_locals.is_empty() {
            return None;
        }

        let local = self.hidden_local(&original.ty, original.range);
        if !part_locals.is_empty() {
            // The copy has the range of the original. If the match fails, that
            // is then one error, not two.
            let kind = map_parts(original.kind, |part| match part_locals.get(&part) {
                Some(&part_local) => self.hidden_pattern(part_local),
                None => self.wildcard_for(part),
            });
            let copy = self.new_pattern(kind, &original.ty, original.range);
            reversed.push(self.match_hidden(copy, local));
        }
        for &range in own_ranges {
            reversed.push(self.sample(local, range));
        }
        Some(local)
    }

    /// The statement `^^probe(local);`, for the probe at `range`.
    fn sample(&mut self, local: LocalId, range: TextRange) -> Prefix {
        let variable = self.local_term(local, range);
        let ty = self.type_of(variable);
        let value = self.term(TermKind::Probe(variable), ty.clone(), range);

        // The wildcard covers no text, or it would seem to bind what is probed.
        let start = range.start();
        let pattern =
            self.new_pattern(PatternKind::Wildcard, &ty, TextRange::empty(start));
        Prefix::Let { pattern, value, start }
    }

    /// The statement `let pattern = local in`, for a hidden local.
    fn match_hidden(&mut self, pattern: PatternId, local: LocalId) -> Prefix {
        let range = self.out.locals[local].range;
        Prefix::Let {
            pattern,
            value: self.local_term(local, range),
            start: range.start(),
        }
    }

    fn hidden_pattern(&mut self, local: LocalId) -> PatternId {
        let hidden = self.out.locals[local].clone();
        self.new_pattern(PatternKind::Bind(local), &hidden.ty, hidden.range)
    }

    fn wildcard_for(&mut self, pattern: PatternId) -> PatternId {
        let original = self.out.patterns[pattern].clone();
        self.new_pattern(PatternKind::Wildcard, &original.ty, original.range)
    }
}

/// The same form of pattern, with each of its subpatterns replaced.
fn map_parts(
    mut kind: PatternKind,
    mut replace: impl FnMut(PatternId) -> PatternId,
) -> PatternKind {
    let parts = match &mut kind {
        PatternKind::Wildcard
        | PatternKind::Bind(_)
        | PatternKind::Literal(_)
        | PatternKind::Construct(_, None)
        | PatternKind::Hole => Vec::new(),
        PatternKind::Construct(_, Some(part)) | PatternKind::Marked(part) => vec![part],
        PatternKind::Cons(head, tail) => vec![head, tail],
        PatternKind::Tuple(_, parts) | PatternKind::List(parts) => {
            parts.iter_mut().collect()
        }
    };
    for part in parts {
        *part = replace(*part);
    }
    kind
}
