//! Casts. Values carry their tags, so a cast towards `?` does nothing, and any other is a check
//! that copies only what fails, waits or needs a guard.

use std::{cell::RefCell, rc::Rc};

use filbert_statics::{Labels, Type, TypeKind, Variant};
use filbert_syntax::deeper;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use crate::{
    kind::Kind,
    ops::{closure_type, ground_of},
    tape::Tape,
    value::{Contract, Fault, Guard, Identity, Op, Site, Value, certificate},
};

/// How far to look among the checks that already wait on a cell for the same one.
const RECENT_CHECKS: usize = 4;

/// The value as it is after a cast to `ty`.
pub fn cast(tape: &mut Tape, site: &dyn Fn() -> Site, value: &Value, ty: &Type) -> Value {
    let mut check = Check { tape, site, shared: FxHashMap::default() };
    check.value(value, ty).unwrap_or_else(|| value.clone())
}

struct Check<'a> {
    tape: &'a mut Tape,
    site: &'a dyn Fn() -> Site,
    /// What became of the shared blocks that cannot note a check on themselves.
    shared: FxHashMap<(Identity, u64), Option<Value>>,
}

impl Check<'_> {
    fn value(&mut self, value: &Value, ty: &Type) -> Option<Value> {
        if certificate::is_certified(value, ty.fingerprint()) {
            return None;
        }
        let checked = self.uncertified(value, ty);
        if checked.is_none() && !ty.is_unknown() {
            certificate::certify(value, ty.fingerprint());
        }
        checked
    }

    fn uncertified(&mut self, value: &Value, ty: &Type) -> Option<Value> {
        match (ty.kind(), value.kind()) {
            (TypeKind::Number(number), _) if value.number() == Some(*number) => None,
            (TypeKind::Unknown | TypeKind::Param { .. }, _)
            | (TypeKind::Bool, Kind::Bool)
            | (TypeKind::String, Kind::String)
            | (TypeKind::List(_), Kind::Nil) => None,
            (_, Kind::Cell) => self.stuck(value, ty),
            (TypeKind::List(element), Kind::Cons) if element.is_unknown() => None,
            (TypeKind::List(element), Kind::Cons) => {
                self.once(value, ty, |this| this.list(value, ty, element))
            }
            (TypeKind::Tuple(labels, types), _)
                if value.labels().is_some_and(|found| labels.admits(found)) =>
            {
                let checked =
                    self.once(value, ty, |this| this.fields(value, *labels, types));
                let is_relabeled = value.labels() != Some(*labels);
                checked.or_else(|| is_relabeled.then(|| value.relabeled(*labels)))
            }
            (TypeKind::Sum { variants, open }, Kind::Tag | Kind::Variant) => {
                self.sum(value, ty, variants, *open)
            }
            (TypeKind::Rec(..), _) => match unrolled(ty) {
                body if matches!(body.kind(), TypeKind::Rec(..)) => self.fail(value, ty),
                body => self.value(value, &body),
            },
            (TypeKind::Arrow(..) | TypeKind::Poly(..), Kind::Closure | Kind::Guard) => {
                self.function(value, ty)
            }
            _ => self.fail(value, ty),
        }
    }

    fn fail(&mut self, value: &Value, ty: &Type) -> Option<Value> {
        Some(self.tape.stuck(
            (self.site)(),
            Op::Check(ty.clone()),
            smallvec![value.clone()],
            Some(Fault::Cast),
        ))
    }

    /// Checks the fields of a block, unless that has been done.
    fn once(
        &mut self,
        block: &Value,
        ty: &Type,
        check: impl FnOnce(&mut Self) -> Option<Value>,
    ) -> Option<Value> {
        if certificate::fields_have_passed(block, ty) {
            return None;
        }
        let key = (block.identity(), ty.fingerprint());
        if let Some(known) = self.shared.get(&key) {
            return known.clone();
        }
        let is_shared = block.is_shared();
        let checked = deeper(|| check(self));
        if checked.is_none() && block.is_plain_data() {
            certificate::note_fields_passed(block, ty);
        } else if is_shared {
            self.shared.insert(key, checked.clone());
        }
        checked
    }

    fn fields(&mut self, tuple: &Value, labels: Labels, types: &[Type]) -> Option<Value> {
        self.tape.work += 1;
        let mut copy = None;
        for (index, (field, ty)) in tuple.fields().iter().zip(types).enumerate() {
            if let Some(checked) = self.value(field, ty) {
                copy.get_or_insert_with(|| tuple.fields().to_vec())[index] = checked;
            }
        }
        copy.map(|mut fields| Value::tuple(labels, &mut fields))
    }

    fn list(&mut self, list: &Value, ty: &Type, element: &Type) -> Option<Value> {
        let (mut rest, mut changes, mut len) = (list, Vec::new(), 0);
        while let Some((head, tail)) =
            rest.as_cons().filter(|_| !certificate::fields_have_passed(rest, ty))
        {
            changes.extend(self.value(head, element).map(|checked| (len, checked)));
            (rest, len) = (tail, len + 1);
        }
        self.tape.work += len as u64;
        let tail = if rest.is_stuck() { self.stuck(rest, ty) } else { None };
        if changes.is_empty() && tail.is_none() {
            // Every tail passes too, which keeps a recursion that checks each one linear.
            let tails = std::iter::successors(Some(list), |list| Some(list.as_cons()?.1));
            tails
                .take(len)
                .filter(|tail| tail.is_plain_data())
                .for_each(|tail| certificate::note_fields_passed(tail, ty));
            return None;
        }
        let mut elements: Vec<_> = list.elements().take(len).cloned().collect();
        changes
            .into_iter()
            .for_each(|(index, checked)| elements[index] = checked);
        Some(Value::prepend(elements, tail.unwrap_or_else(|| rest.clone())))
    }

    fn sum(
        &mut self,
        value: &Value,
        ty: &Type,
        variants: &[Variant],
        is_open: bool,
    ) -> Option<Value> {
        let variant = variants
            .iter()
            .find(|variant| variant.name.to_raw() == value.detail());
        let checked = match (variant.map(|variant| &variant.payload), value.fields()) {
            (None, _) if is_open => None,
            (Some(None), []) => None,
            (Some(Some(expected)), [lone]) => {
                self.once(value, expected, |this| this.value(lone, expected)?.into())
            }
            (Some(Some(expected)), [_, _, ..]) => self.value(&value.payload()?, expected),
            _ => return self.fail(value, ty),
        };
        checked.map(|payload| Value::variant(value.detail(), payload))
    }

    /// Guards a function, unless it or a guard that it already has asks as much.
    fn function(&mut self, function: &Value, ty: &Type) -> Option<Value> {
        if let Some(guarded) = guarded_as_before(self.site, function, ty) {
            return Some(guarded);
        }
        let own = closure_type(function.unguarded());
        if std::mem::discriminant(own.kind()) != std::mem::discriminant(ty.kind()) {
            return self.fail(function, ty);
        }
        let guards =
            std::iter::successors(function.as_guard(), |guard| guard.function.as_guard());
        let known: SmallVec<[_; 4]> =
            guards.map(|guard| &guard.contract.ty).chain([&own]).collect();
        if known.iter().any(|known| known.refines(ty)) {
            return None;
        }
        let contract = Rc::new(Contract::new(ty, &known));
        if let Some(code) = function.function().filter(|code| !code.ty.has_params()) {
            code.last_contract.replace(Some(contract.clone()));
        }
        Some(Value::from(Guard {
            function: function.clone(),
            contract,
            site: (self.site)(),
        }))
    }

    /// The check waits, unless the missing value is known to be of another sort.
    fn stuck(&mut self, value: &Value, ty: &Type) -> Option<Value> {
        let (found, site) = (ground_of(value), (self.site)());
        let wanted = ty.ground();
        if !found.is_unknown() && !wanted.is_unknown() && !admits(&wanted, &found) {
            return self.fail(value, ty);
        }
        let checks = std::iter::successors(value.as_stuck(), |cell| {
            cell.operands.first()?.as_stuck()
        });
        let mut waiting = checks.take(RECENT_CHECKS).map_while(|cell| match &cell.op {
            Op::Check(ty) if cell.fault.is_none() => Some((ty, &cell.site)),
            _ => None,
        });
        if waiting.any(|known| known.0 == ty && *known.1 == site) {
            return None;
        }
        Some(
            self.tape
                .stuck(site, Op::Check(ty.clone()), smallvec![value.clone()], None),
        )
    }
}

/// Guards a closure, if the last one of its function needed a guard for the same type.
#[inline]
pub(crate) fn guarded_as_before(
    site: impl FnOnce() -> Site,
    closure: &Value,
    ty: &Type,
) -> Option<Value> {
    let last = closure.function()?.last_contract.borrow();
    let contract = last.as_ref().filter(|contract| contract.ty == *ty)?.clone();
    Some(Value::from(Guard { function: closure.clone(), contract, site: site() }))
}

fn admits(wanted: &Type, found: &Type) -> bool {
    match (wanted.kind(), found.kind()) {
        (TypeKind::Tuple(wanted, _), TypeKind::Tuple(found, _)) => wanted.admits(*found),
        _ => wanted == found,
    }
}

/// Unrolling allocates, and a check of a tree asks for it at every node.
fn unrolled(ty: &Type) -> Type {
    const REMEMBERED: usize = 256;
    thread_local!(static BODIES: RefCell<FxHashMap<u64, Type>> = RefCell::default());
    BODIES.with_borrow_mut(|bodies| {
        if bodies.len() > REMEMBERED {
            bodies.clear();
        }
        let name =
            |body: Type| ty.alias().map_or(body.clone(), |alias| body.named(alias));
        bodies
            .entry(ty.spelling())
            .or_insert_with(|| name(ty.unroll()))
            .clone()
    })
}
