//! Carries a value from an old run into a new one: each cell becomes what it turned into, and each
//! closure runs the filled code. Plain data is shared, never copied or even looked at.

use std::rc::Rc;

use filbert_statics::core::PatternKind;
use filbert_syntax::deeper;
use rustc_hash::FxHashMap;

use super::{Diff, Fate, Fates, Renewal};
use filbert_vm::{
    Kind, Value, around, compile,
    facts::{Node, Variable, binder_checks},
    tape::Tape,
    value::{Activation, Closure, Guard, Identity, RunId, Site},
};

/// The old run holds something that has no counterpart, so the item must run afresh.
pub(super) struct Unfit;

pub(super) struct Migration {
    fates: Fates,
    /// The run being replayed, which is not among the fates until it is done.
    own: (RunId, Rc<Renewal>),
    shared: FxHashMap<Identity, Value>,
}

/// How one run's code carries over.
pub(super) struct Code {
    renewal: Option<Rc<Renewal>>,
    pub activation: Activation,
}

impl Code {
    pub fn diff(&self) -> Option<&Diff> {
        self.renewal.as_ref()?.diff.as_ref()
    }

    pub fn node(&self, old: Node) -> Option<Node> {
        self.diff().map_or(Some(old), |diff| diff.node(old))
    }

    pub fn site(&self, old: Node) -> Result<Site, Unfit> {
        Ok(Site {
            activation: self.activation.clone(),
            node: self.node(old).ok_or(Unfit)?,
        })
    }

    /// The site of a check, unless the new types have made it needless.
    pub fn check_site(&self, old: Node) -> Option<Site> {
        self.site(old).ok().filter(|site| match site.node {
            Node::Pattern(binder)
                if matches!(site.core()[binder].kind, PatternKind::Bind(_)) =>
            {
                binder_checks(site.core(), binder)
            }
            _ => true,
        })
    }

    /// For each new variable, the place of its counterpart among the old ones.
    pub fn arrange(
        &self,
        old: &[Variable],
        new: &[Variable],
    ) -> Result<Vec<usize>, Unfit> {
        let renamed = |variable| match (variable, self.diff()) {
            (Variable::Local(local), Some(diff)) => {
                diff.local(local).map(Variable::Local)
            }
            _ => Some(variable),
        };
        // Both are in the order of binding, so each search starts where the last one ended.
        let mut next = 0;
        let mut find = |wanted| {
            let index = (next..old.len())
                .chain(0..next)
                .find(|&index| renamed(old[index]) == Some(wanted))?;
            next = index + 1;
            Some(index)
        };
        new.iter().map(|&wanted| find(wanted).ok_or(Unfit)).collect()
    }
}

impl Migration {
    pub fn new(fates: Fates, old: RunId, renewal: Rc<Renewal>) -> Self {
        Self {
            fates,
            own: (old, renewal),
            shared: FxHashMap::default(),
        }
    }

    pub fn origin(&self) -> &(RunId, Rc<Renewal>) {
        &self.own
    }

    fn fate(&self, run: RunId) -> Result<Fate, Unfit> {
        match run {
            RunId::PRELUDE => Ok(Fate::Current),
            _ if run == self.own.0 => Ok(Fate::Renewed(self.own.1.clone())),
            _ => self.fates.borrow().get(&run).cloned().ok_or(Unfit),
        }
    }

    pub fn code(&self, activation: &Activation) -> Result<Code, Unfit> {
        match self.fate(activation.run())? {
            Fate::Current => Ok(Code { renewal: None, activation: activation.clone() }),
            Fate::Renewed(renewal) => Ok(Code {
                activation: renewal.activation.clone(),
                renewal: Some(renewal),
            }),
            Fate::Finished(_) => Err(Unfit),
        }
    }

    pub fn value(&mut self, tape: &mut Tape, old: &Value) -> Result<Value, Unfit> {
        if old.is_plain_data() {
            return Ok(old.clone());
        }
        if let Some(cell) = old.as_stuck() {
            let index = cell.id.index as usize;
            let new = match self.fate(cell.id.run)? {
                Fate::Current => Some(old.clone()),
                Fate::Renewed(renewal) => renewal.table.borrow().get(index).cloned(),
                Fate::Finished(run) => run.exports.get(index).cloned(),
            };
            return new.filter(|new| new.kind() != Kind::Vacant).ok_or(Unfit);
        }
        if let Some(new) = self.shared.get(&old.identity()) {
            return Ok(new.clone());
        }
        let is_shared = old.is_shared();
        let new = deeper(|| self.block(tape, old))?;
        if is_shared {
            self.shared.insert(old.identity(), new.clone());
        }
        Ok(new)
    }

    pub fn values(
        &mut self,
        tape: &mut Tape,
        old: &[Value],
    ) -> Result<Vec<Value>, Unfit> {
        old.iter().map(|value| self.value(tape, value)).collect()
    }

    fn block(&mut self, tape: &mut Tape, old: &Value) -> Result<Value, Unfit> {
        tape.work += 1;
        if let Some(Guard { function, contract, site }) = old.as_guard() {
            let function = self.value(tape, function)?;
            let site = self.code(&site.activation)?.check_site(site.node);
            return Ok(site
                .map(|site| around::cast(tape, &|| site.clone(), &function, &contract.ty))
                .unwrap_or(function));
        }
        match (old.kind(), old.fields()) {
            (Kind::Cons, _) => self.list(tape, old),
            (Kind::Closure, _) => self.closure(tape, old),
            (Kind::Variant, [payload]) => Ok(Value::constructor(
                old.constructor_name().ok_or(Unfit)?,
                Some(self.value(tape, payload)?),
            )),
            (Kind::Variant, fields) => {
                let labels = filbert_statics::Labels::plain(fields.len());
                Ok(Value::constructor(
                    old.constructor_name().ok_or(Unfit)?,
                    Some(Value::tuple(labels, &mut self.values(tape, fields)?)),
                ))
            }
            (_, fields) => Ok(Value::tuple(
                old.labels().ok_or(Unfit)?,
                &mut self.values(tape, fields)?,
            )),
        }
    }

    fn list(&mut self, tape: &mut Tape, old: &Value) -> Result<Value, Unfit> {
        let (mut rest, mut spine) = (old, Vec::new());
        while let Some((head, tail)) = rest.as_cons()
            && !rest.is_plain_data()
            && !self.shared.contains_key(&rest.identity())
        {
            spine.push((rest, self.value(tape, head)?));
            rest = tail;
        }
        tape.work += spine.len() as u64;
        let mut list = self.value(tape, rest)?;
        for (old, head) in spine.into_iter().rev() {
            list = Value::cons(head, list);
            if old.is_shared() {
                self.shared.insert(old.identity(), list.clone());
            }
        }
        Ok(list)
    }

    fn closure(&mut self, tape: &mut Tape, old: &Value) -> Result<Value, Unfit> {
        let Closure { group, index, activation, captured } =
            old.as_closure().ok_or(Unfit)?;
        let code = self.code(activation)?;
        if code.renewal.is_none() && captured.iter().all(Value::is_plain_data) {
            return Ok(old.clone());
        }
        let term = code.site(Node::Term(group.term))?.term().ok_or(Unfit)?;
        let new = compile::group(code.activation.code(), term);
        let mut fields = Vec::with_capacity(new.captures.len());
        for index in code.arrange(&group.captures, &new.captures)? {
            fields.push(self.value(tape, &captured[index])?);
        }
        Ok(Value::closure(&new, index, &code.activation, |index| {
            std::mem::take(&mut fields[index])
        }))
    }
}
