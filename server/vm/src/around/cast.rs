//! Casts: the machine's version of the paper's cast rules.
//!
//! In the paper, a cast to `?` wraps a value with its ground type (ITGround).
//! A cast from `?` unwraps it if the ground types agree (ITCastSucceed), fails
//! if they do not (ITCastFail), and goes on into the parts (ITExpand).
//!
//! Here every value carries its ground type as its tag, so there is nothing to
//! wrap. A cast needs only the value and the target type, and is a walk over
//! the two together. Each part of the value passes, fails, waits or is guarded:
//!
//! | Value | Cast to | Result |
//! |---|---|---|
//! | anything | `?` | The same value. |
//! | `[1, 2]` | `[Int]` | The same value. |
//! | `true` | `Int` | `true⟨Bool ⇏ Int⟩`, a failed cast. |
//! | `[1, true]` | `[Int]` | `[1, true⟨Bool ⇏ Int⟩]`: only the part fails. |
//! | `?` | `Int` | A check that waits for the hole, and prints as `?`. |
//! | `? + 1` | `Bool` | A failed cast, since no fill makes it a `Bool`. |
//! | `fun x -> x` | `Int -> Int` | A [`Guard`], which checks each call. |
//!
//! A failed cast and a waiting check are both stuck operations, [`Op::Check`].
//!
//! Nearly all casts pass, and three things keep them cheap. Data is copied only
//! on the way to a part that changes. Plain data that passes gets a
//! [`certificate`], so the next cast to that type need not walk it. And a part
//! that the value holds twice is walked once.

use std::{cell::RefCell, iter, mem, rc::Rc};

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

/// How many of the checks that already wait on a value are searched for the one
/// about to be added. A loop has few casts, and the bound keeps the search from
/// growing with the chain.
const RECENT_CHECKS: usize = 4;

/// How many unrolled types a thread remembers before it forgets them all. A
/// program has far fewer, so this only stops edits from piling them up.
const MAX_UNROLLED_TYPES: usize = 256;

/// The value as it is after a cast to `ty`. `site` is where the cast is, and is
/// blamed for whatever fails, now or in a later call of a guarded function.
pub fn cast(tape: &mut Tape, site: &dyn Fn() -> Site, value: &Value, ty: &Type) -> Value {
    let mut caster = Caster { tape, site, shared_blocks: FxHashMap::default() };
    caster.cast(value, ty).unwrap_or_else(|| value.clone())
}

/// What a cast puts in the place of a value. `None` means that the value passes
/// as it is, so that whatever holds it need not be copied.
type Substitute = Option<Value>;

/// The state of one cast's walk over a value.
struct Caster<'a> {
    tape: &'a mut Tape,
    site: &'a dyn Fn() -> Site,
    /// What became of the shared blocks that got no certificate, by the block
    /// and the fingerprint of the type that it was cast to.
    shared_blocks: FxHashMap<(Identity, u64), Substitute>,
}

impl Caster<'_> {
    /// Casts any value, unless a certificate says that it will pass.
    fn cast(&mut self, value: &Value, ty: &Type) -> Substitute {
        if certificate::is_certified(value, ty.fingerprint()) {
            return None;
        }
        let substitute = self.cast_uncertified(value, ty);

        // A certificate for `?` would say nothing, and displace a useful one.
        if substitute.is_none() && !ty.is_unknown() {
            certificate::certify(value, ty.fingerprint());
        }
        substitute
    }

    /// Compares the value's tag with the outermost form of the type, and goes
    /// on into the parts if they agree.
    fn cast_uncertified(&mut self, value: &Value, ty: &Type) -> Substitute {
        match (ty.kind(), value.kind()) {
            // In these cases, the tag says all that the type asks.
            (TypeKind::Number(number), _) if value.number() == Some(*number) => None,
            (TypeKind::Unknown | TypeKind::Param { .. }, _)
            | (TypeKind::Bool, Kind::Bool)
            | (TypeKind::String, Kind::String)
            | (TypeKind::List(_), Kind::Nil) => None,
            (TypeKind::List(element), Kind::Cons) if element.is_unknown() => None,

            // `Cell` is the kind of a stuck operation.
            (_, Kind::Cell) => self.cast_stuck(value, ty),
            (TypeKind::List(element), Kind::Cons) => {
                self.walk_once(value, ty, |caster| caster.cast_list(value, ty, element))
            }
            (TypeKind::Tuple(labels, field_types), _)
                if value.labels().is_some_and(|found| labels.admits(found)) =>
            {
                self.cast_tuple(value, ty, *labels, field_types)
            }
            (TypeKind::Sum { variants, open }, Kind::Tag | Kind::Variant) => {
                match variant_of(value, variants) {
                    Some(variant) => self.cast_payload(value, ty, variant),
                    // An open sum allows constructors that it does not list.
                    None if *open => None,
                    None => self.fail(value, ty),
                }
            }
            (TypeKind::Rec(..), _) => {
                let body = unrolled(ty);
                match body.kind() {
                    // `rec a -> a` unrolls to itself, and has no values.
                    TypeKind::Rec(..) => self.fail(value, ty),
                    _ => self.cast(value, &body),
                }
            }
            (TypeKind::Arrow(..) | TypeKind::Poly(..), Kind::Closure | Kind::Guard) => {
                self.cast_function(value, ty)
            }
            _ => self.fail(value, ty),
        }
    }

    /// Records a failed cast, which takes the value's place.
    fn fail(&mut self, value: &Value, ty: &Type) -> Substitute {
        let site = (self.site)();
        let operands = smallvec![value.clone()];
        Some(
            self.tape
                .stuck(site, Op::Check(ty.clone()), operands, Some(Fault::Cast)),
        )
    }

    /// Calls `cast_fields` to cast what a block holds, unless the result is
    /// known from an earlier cast to `ty` or from earlier in this one.
    ///
    /// Without this, `let a = (?, ?) in let b = (a, a) in let c = (b, b) in …`
    /// would take exponential time to cast.
    fn walk_once(
        &mut self,
        block: &Value,
        ty: &Type,
        cast_fields: impl FnOnce(&mut Self) -> Substitute,
    ) -> Substitute {
        if certificate::fields_have_passed(block, ty) {
            return None;
        }
        let key = (block.identity(), ty.fingerprint());
        if let Some(substitute) = self.shared_blocks.get(&key) {
            return substitute.clone();
        }

        // This is asked first, since the substitute may hold the block, which
        // would then always seem shared.
        let is_shared = block.is_shared();
        let substitute = deeper(|| cast_fields(self));

        // Only plain data is sure to pass again after an edit. Any other result
        // is remembered just for this cast, and only if the walk may return
        // here.
        if substitute.is_none() && block.is_plain_data() {
            certificate::note_fields_passed(block, ty);
        } else if is_shared {
            self.shared_blocks.insert(key, substitute.clone());
        }
        substitute
    }

    /// Casts a tuple whose labels the type admits. `labels` and `field_types`
    /// are the parts of `ty`.
    fn cast_tuple(
        &mut self,
        tuple: &Value,
        ty: &Type,
        labels: Labels,
        field_types: &[Type],
    ) -> Substitute {
        let substitute = self.walk_once(tuple, ty, |caster| {
            caster.cast_fields(tuple, labels, field_types)
        });

        // A tuple loses the labels that its type does not ask for, even if its
        // fields pass: `(a=1, b=2)` cast to `(Int, Int)` is `(1, 2)`.
        if substitute.is_none() && tuple.labels() != Some(labels) {
            return Some(tuple.relabeled(labels));
        }
        substitute
    }

    /// Casts each field of a tuple. If any changes, gives a copy with `labels`.
    fn cast_fields(
        &mut self,
        tuple: &Value,
        labels: Labels,
        field_types: &[Type],
    ) -> Substitute {
        self.tape.work += 1;
        let mut copy = None;
        for (index, (field, ty)) in tuple.fields().iter().zip(field_types).enumerate() {
            if let Some(substitute) = self.cast(field, ty) {
                let fields = copy.get_or_insert_with(|| tuple.fields().to_vec());
                fields[index] = substitute;
            }
        }
        copy.map(|mut fields| Value::tuple(labels, &mut fields))
    }

    /// Casts a list that is not empty to `ty`, which is `[element_type]`. It
    /// loops along the list, which may be too long to recurse over.
    fn cast_list(&mut self, list: &Value, ty: &Type, element_type: &Type) -> Substitute {
        // A tail that has passed before ends the walk, so casting
        // `x :: checked` looks at one element.
        let mut rest = list;
        let mut walked = 0;
        let mut changes = Vec::new();
        while let Some((head, tail)) = rest.as_cons()
            && !certificate::fields_have_passed(rest, ty)
        {
            if let Some(substitute) = self.cast(head, element_type) {
                changes.push((walked, substitute));
            }
            rest = tail;
            walked += 1;
        }
        self.tape.work += walked as u64;

        // In `1 :: ?`, the hole stands for a list too.
        let new_rest = if rest.is_stuck() { self.cast_stuck(rest, ty) } else { None };
        if changes.is_empty() && new_rest.is_none() {
            certify_tails(list, walked, ty);
            return None;
        }

        // The part that was walked is copied, and the rest is shared.
        let mut elements: Vec<_> = list.elements().take(walked).cloned().collect();
        for (index, substitute) in changes {
            elements[index] = substitute;
        }
        let rest = new_rest.unwrap_or_else(|| rest.clone());
        Some(Value::prepend(elements, rest))
    }

    /// Casts a constructor's value to the sum `ty`, which declares that
    /// constructor as `variant`.
    fn cast_payload(
        &mut self,
        value: &Value,
        ty: &Type,
        variant: &Variant,
    ) -> Substitute {
        let new_payload = match (&variant.payload, value.fields()) {
            (None, []) => None,
            (Some(payload_type), [payload]) => {
                self.walk_once(value, payload_type, |caster| {
                    caster.cast(payload, payload_type)
                })
            }
            // Several fields are a tuple's, in the tuple's own block. Casting
            // that tuple sees to it that the block is walked once.
            (Some(payload_type), [_, _, ..]) => {
                self.cast(&value.payload()?, payload_type)
            }
            // One side has a payload, and the other has none.
            _ => return self.fail(value, ty),
        };
        new_payload.map(|payload| Value::variant(value.detail(), payload))
    }

    /// Casts a `fun` or a `typfun`. Its calls cannot be checked before they
    /// happen, so it gets a guard unless it is known to have the type.
    fn cast_function(&mut self, function: &Value, ty: &Type) -> Substitute {
        if let Some(guarded) = guarded_as_before(self.site, function, ty) {
            return Some(guarded);
        }

        // A `fun` is never a `typfun`, nor the other way round.
        let own_type = closure_type(function.unguarded());
        if mem::discriminant(own_type.kind()) != mem::discriminant(ty.kind()) {
            return self.fail(function, ty);
        }

        // Earlier guards count too. Otherwise a function that a loop passes to
        // `?` and back would gain a guard at each turn.
        let guards =
            iter::successors(function.as_guard(), |guard| guard.function.as_guard());
        let guard_types = guards.map(|guard| &guard.contract.ty);
        let known_types: SmallVec<[_; 4]> = guard_types.chain([&own_type]).collect();
        if known_types.iter().any(|known| known.refines(ty)) {
            return None;
        }

        // Other closures of this function can reuse the contract, unless a
        // `typfun` gives each of them its own type.
        let contract = Rc::new(Contract::new(ty, &known_types));
        if let Some(code) = function.function()
            && !code.ty.has_params()
        {
            code.last_contract.replace(Some(contract.clone()));
        }
        let site = (self.site)();
        Some(Value::from(Guard { function: function.clone(), contract, site }))
    }

    /// Casts a value that is stuck. The check waits for it, unless its ground
    /// type is known already and is the wrong one.
    fn cast_stuck(&mut self, value: &Value, ty: &Type) -> Substitute {
        if grounds_conflict(&ty.ground(), &ground_of(value)) {
            return self.fail(value, ty);
        }

        // A loop that passes a hole through one cast should not add a check to
        // the tape at each turn.
        let site = (self.site)();
        if awaits_check(value, ty, &site) {
            return None;
        }
        let operands = smallvec![value.clone()];
        Some(self.tape.stuck(site, Op::Check(ty.clone()), operands, None))
    }
}

/// Guards a closure with the contract that its function last needed, if that
/// was for the same type. This is the quick path for a `fun` that is made and
/// cast in a loop.
#[inline]
pub(crate) fn guarded_as_before(
    site: impl FnOnce() -> Site,
    closure: &Value,
    ty: &Type,
) -> Option<Value> {
    let last_contract = closure.function()?.last_contract.borrow();
    let contract = last_contract.as_ref()?;
    if contract.ty != *ty {
        return None;
    }
    let guard = Guard {
        function: closure.clone(),
        contract: contract.clone(),
        site: site(),
    };
    Some(Value::from(guard))
}

/// Finds a value's constructor among those that a sum declares.
fn variant_of<'a>(value: &Value, variants: &'a [Variant]) -> Option<&'a Variant> {
    variants
        .iter()
        .find(|variant| variant.name.to_raw() == value.detail())
}

/// Notes that a list has passed a cast to `ty`, as have the tails that start at
/// its first `count` elements. A recursion that casts each tail in turn then
/// takes linear time.
fn certify_tails(list: &Value, count: usize, ty: &Type) {
    let tails = iter::successors(Some(list), |list| list.as_cons().map(|(_, tail)| tail));
    for tail in tails.take(count) {
        if tail.is_plain_data() {
            certificate::note_fields_passed(tail, ty);
        }
    }
}

/// Whether a value of the ground type `found` is sure to fail a cast to a type
/// whose ground type is `wanted`.
fn grounds_conflict(wanted: &Type, found: &Type) -> bool {
    match (wanted.kind(), found.kind()) {
        (TypeKind::Unknown, _) | (_, TypeKind::Unknown) => false,
        (TypeKind::Tuple(wanted, _), TypeKind::Tuple(found, _)) => !wanted.admits(*found),
        _ => wanted != found,
    }
}

/// Whether the cast to `ty` at `site` is among the latest checks that wait on a
/// stuck value. Each such check has the one before it as its operand.
fn awaits_check(mut value: &Value, ty: &Type, site: &Site) -> bool {
    for _ in 0..RECENT_CHECKS {
        let Some(stuck) = value.as_stuck() else { break };
        let Op::Check(checked_type) = &stuck.op else { break };
        if stuck.fault.is_some() {
            break;
        }
        if checked_type == ty && stuck.site == *site {
            return true;
        }
        value = &stuck.operands[0];
    }
    false
}

/// The body of a recursive type, with the type itself for its variable.
///
/// Unrolling allocates, and a cast of a tree needs it at every node, so the
/// results are remembered.
fn unrolled(ty: &Type) -> Type {
    thread_local!(static BODIES: RefCell<FxHashMap<u64, Type>> = RefCell::default());

    BODIES.with_borrow_mut(|bodies| {
        if bodies.len() > MAX_UNROLLED_TYPES {
            bodies.clear();
        }

        // The body keeps the type's alias, for a failed cast to show. Equal
        // types may have different aliases, so the key is not the fingerprint.
        let body = bodies.entry(ty.spelling()).or_insert_with(|| match ty.alias() {
            Some(alias) => ty.unroll().named(alias),
            None => ty.unroll(),
        });
        body.clone()
    })
}
