//! Carries a value of an old run over to the new run that resumes it.
//!
//! This is the paper's substitution of a fill into a result. When both holes of
//! `([1, 2], ? + 1, fun x -> ?)` are filled, its three fields fare differently:
//!
//! - `[1, 2]` is plain data. It is shared, never copied or even looked into.
//! - `? + 1` is a stuck operation. It becomes whatever the replay made of it.
//! - `fun x -> ?` is a closure. It is made again, to run the filled code.
//!
//! The old value is left as it was, so its run can be resumed again.

use std::{mem::take, rc::Rc};

use filbert_statics::Labels;
use filbert_syntax::deeper;
use filbert_vm::{
    Kind, Value, around, compile,
    facts::Variable,
    tape::Tape,
    value::{Activation, Closure, Group, Guard, Identity, RunId, Site, StuckId},
};
use rustc_hash::FxHashMap;

use super::{
    code_map::{CodeMap, NoCounterpart},
    run::{Resumption, Successor, Successors},
};

/// Carries values over for one replay.
///
/// Its methods take the new run's tape, on which they count their work and
/// record any cast that gets stuck.
pub(super) struct Migration {
    /// The link from the run that is being replayed. It is not among the
    /// successors until the replay is done.
    pub resumption: Rc<Resumption>,
    /// What has become of the runs of earlier items.
    successors: Successors,
    /// The new value of each shared block that has been migrated. Without this,
    /// a graph with much sharing would unfold into a tree of exponential size.
    shared: FxHashMap<Identity, Value>,
}

/// The variables that an old closure or stuck operation has kept.
#[derive(Clone, Copy)]
pub(super) struct OldEnvironment<'a> {
    pub variables: &'a [Variable],
    /// The value of each variable, at the same index.
    pub values: &'a [Value],
}

impl Migration {
    pub fn new(resumption: Rc<Resumption>, successors: Successors) -> Self {
        Self {
            resumption,
            successors,
            shared: FxHashMap::default(),
        }
    }

    /// The counterpart of an old value.
    pub fn value(
        &mut self,
        tape: &mut Tape,
        old: &Value,
    ) -> Result<Value, NoCounterpart> {
        if old.is_plain_data() {
            return Ok(old.clone());
        }
        if let Some(stuck) = old.as_stuck() {
            return self.replacement(old, stuck.id);
        }
        if let Some(new) = self.shared.get(&old.identity()) {
            return Ok(new.clone());
        }

        // This is asked first, since the new value may be the old one, which
        // would then always seem shared.
        let is_shared = old.is_shared();
        let new = deeper(|| self.rebuild(tape, old))?;
        if is_shared {
            self.shared.insert(old.identity(), new.clone());
        }
        Ok(new)
    }

    /// The counterparts of some old values, in order.
    pub fn values(
        &mut self,
        tape: &mut Tape,
        old: &[Value],
    ) -> Result<Vec<Value>, NoCounterpart> {
        old.iter().map(|value| self.value(tape, value)).collect()
    }

    /// The counterpart of an old site.
    pub fn site(&self, old: &Site) -> Result<Site, NoCounterpart> {
        self.code_map(&old.activation)?.site(old.node)
    }

    /// How the code of an old activation carries over.
    pub fn code_map(&self, old: &Activation) -> Result<CodeMap, NoCounterpart> {
        match self.successor(old.run())? {
            Successor::Itself => Ok(CodeMap::identity(old)),
            Successor::Resumed(resumption) => Ok(CodeMap::across(resumption)),
            // That run only stood in for an unfinished item, and ran no code.
            Successor::Finished(_) => Err(NoCounterpart),
        }
    }

    /// A closure of the function at `index` in a [`Group`] of new code. It
    /// takes what it captures from an old environment.
    pub fn close(
        &mut self,
        tape: &mut Tape,
        code_map: &CodeMap,
        group: &Rc<Group>,
        index: u32,
        environment: OldEnvironment,
    ) -> Result<Value, NoCounterpart> {
        // The new code may capture fewer variables, and only those are
        // migrated.
        let mut captured = Vec::with_capacity(group.captures.len());
        for position in code_map.positions(environment.variables, &group.captures)? {
            captured.push(self.value(tape, &environment.values[position])?);
        }
        let capture = |position: usize| take(&mut captured[position]);
        Ok(Value::closure(group, index, &code_map.activation, capture))
    }

    fn successor(&self, run: RunId) -> Result<Successor, NoCounterpart> {
        if run == RunId::PRELUDE {
            Ok(Successor::Itself)
        } else if run == self.resumption.old_run {
            Ok(Successor::Resumed(self.resumption.clone()))
        } else {
            self.successors.of(run).ok_or(NoCounterpart)
        }
    }

    /// What the stuck operation `old` has become.
    fn replacement(&self, old: &Value, id: StuckId) -> Result<Value, NoCounterpart> {
        let index = id.index as usize;
        let new = match self.successor(id.run)? {
            Successor::Itself => Some(old.clone()),
            Successor::Resumed(resumption) => resumption.replacement(index),
            // A stand-in has one stuck operation for each export, in order.
            Successor::Finished(run) => run.exports.get(index).cloned(),
        };
        new.ok_or(NoCounterpart)
    }

    /// Makes a function or a piece of data again from its migrated parts.
    fn rebuild(&mut self, tape: &mut Tape, old: &Value) -> Result<Value, NoCounterpart> {
        tape.work += 1;
        if let Some(guard) = old.as_guard() {
            return self.guard(tape, guard);
        }
        match old.kind() {
            Kind::Cons => self.list(tape, old),
            Kind::Closure => self.closure(tape, old),
            Kind::Variant => self.variant(tape, old),
            _ => {
                let labels = old.labels().ok_or(NoCounterpart)?;
                let mut fields = self.values(tape, old.fields())?;
                Ok(Value::tuple(labels, &mut fields))
            }
        }
    }

    /// Casts the migrated function again, if the new code still has the cast.
    fn guard(&mut self, tape: &mut Tape, old: &Guard) -> Result<Value, NoCounterpart> {
        let function = self.value(tape, &old.function)?;
        let code_map = self.code_map(&old.site.activation)?;
        Ok(match code_map.site_of_check(old.site.node) {
            Some(site) => {
                around::cast(tape, &|| site.clone(), &function, &old.contract.ty)
            }
            None => function,
        })
    }

    /// Migrates a constructor with its payload.
    fn variant(&mut self, tape: &mut Tape, old: &Value) -> Result<Value, NoCounterpart> {
        let name = old.constructor_name().ok_or(NoCounterpart)?;
        let payload = match old.fields() {
            [payload] => self.value(tape, payload)?,
            // A constructor holds the fields of a plain tuple as its own.
            fields => {
                let labels = Labels::plain(fields.len());
                Value::tuple(labels, &mut self.values(tape, fields)?)
            }
        };
        Ok(Value::constructor(name, Some(payload)))
    }

    /// Migrates a list in a loop, so that a long one takes no deep recursion.
    fn list(&mut self, tape: &mut Tape, old: &Value) -> Result<Value, NoCounterpart> {
        // Go down the list as far as a tail that needs no rebuilding, and note
        // each old link with its new head.
        let mut links = Vec::new();
        let mut rest = old;
        while let Some((head, tail)) = rest.as_cons()
            && !rest.is_plain_data()
            && !self.shared.contains_key(&rest.identity())
        {
            links.push((rest, self.value(tape, head)?));
            rest = tail;
        }
        tape.work += links.len() as u64;

        // Build the new list from its end. Other lists may share any tail.
        let mut list = self.value(tape, rest)?;
        for (old_link, head) in links.into_iter().rev() {
            list = Value::cons(head, list);
            if old_link.is_shared() {
                self.shared.insert(old_link.identity(), list.clone());
            }
        }
        Ok(list)
    }

    /// Makes a closure of the function's new code, with migrated captures.
    fn closure(&mut self, tape: &mut Tape, old: &Value) -> Result<Value, NoCounterpart> {
        let Closure { group, index, activation, captured } =
            old.as_closure().ok_or(NoCounterpart)?;
        let code_map = self.code_map(activation)?;

        // If no fill can have reached its code or its captures, the closure is
        // good as it is.
        if code_map.is_identity() && captured.iter().all(Value::is_plain_data) {
            return Ok(old.clone());
        }

        let term = code_map.term(group.term)?;
        let new_group = compile::group(code_map.activation.code(), term);
        let environment = OldEnvironment { variables: &group.captures, values: captured };
        self.close(tape, &code_map, &new_group, index, environment)
    }
}
