//! Run-time values, and safe ways to build and read them.

mod cell;
mod guard;
mod heap;
mod kinds;

use std::{
    hash::{Hash, Hasher},
    rc::Rc,
};

pub(crate) use cell::{Cell, Node, Op, RunId, Serial, Site};
use dashu_int::IBig;
use filbert_statics::{Labels, Number, Type, core::Literal};
use filbert_syntax::Name;
pub(crate) use guard::{Contract, Guard};
use heap::{HAS_CELL, HAS_CODE, HAS_FLOAT, IS_CALLABLE};
pub use heap::{Kind, Value};
pub(crate) use kinds::Kinds;
use rustc_hash::FxHasher;
use smallvec::SmallVec;

use crate::compile::{Function, Unit};

impl Default for Value {
    #[inline(always)]
    fn default() -> Self {
        Self::scalar(Kind::Vacant, 0, 0)
    }
}

impl Value {
    pub const NIL: Self = Self::scalar(Kind::Nil, 0, 0);
    pub const UNIT: Self = Self::scalar(Kind::Unit, 0, 0);

    #[inline(always)]
    pub const fn int(n: i64) -> Self {
        Self::scalar(Kind::Int, 0, n as u64)
    }

    pub(crate) fn count(n: usize) -> Self {
        Self::int(n as i64)
    }

    pub(crate) const fn sint(n: i32) -> Self {
        Self::scalar(Kind::SInt, 0, n as i64 as u64)
    }

    #[inline(always)]
    pub const fn float(x: f64) -> Self {
        Self::scalar(Kind::Float, 0, x.to_bits())
    }

    #[inline(always)]
    pub const fn bool(b: bool) -> Self {
        Self::scalar(Kind::Bool, 0, b as u64)
    }

    /// An integer of any of the three types. An `SInt` keeps the low 32 bits.
    #[inline]
    pub(crate) fn word(number: Number, n: i64) -> Self {
        match number {
            Number::SInt => Self::sint(n as i32),
            Number::Nat => Self::scalar(Kind::Nat, 0, n as u64),
            Number::Int | Number::Float => Self::int(n),
        }
    }

    /// An `Int`, or a `Nat` if `number` says so.
    pub(crate) fn integer(number: Number, n: IBig) -> Self {
        let is_nat = number == Number::Nat;
        match i64::try_from(&n) {
            Ok(small) => Self::word(number, small),
            Err(_) => {
                let bytes = size_of_val(n.as_sign_words().1);
                Self::boxed(n, 0, is_nat.into(), bytes)
            }
        }
    }

    pub fn string(text: &str) -> Self {
        Self::text(&[text], text.chars().count())
    }

    pub(crate) fn concatenation(left: &Self, right: &Self) -> Option<Self> {
        Some(Self::text(&[left.as_str()?, right.as_str()?], left.chars() + right.chars()))
    }

    pub fn literal(literal: &Literal) -> Self {
        match literal {
            Literal::Int(n) => Self::integer(Number::Int, n.clone()),
            Literal::Nat(n) => Self::integer(Number::Nat, n.clone()),
            Literal::SInt(n) => Self::sint(*n),
            Literal::Float(x) => Self::float(*x),
            Literal::Bool(b) => Self::bool(*b),
            Literal::String(text) => Self::string(text),
            Literal::Label(label) => Self::scalar(Kind::Label, label.to_raw(), 0),
        }
    }

    #[inline(always)]
    pub fn cons(head: Self, tail: Self) -> Self {
        let mut fields = [head, tail];
        Self::data(Kind::Cons, 0, 2, |index| std::mem::take(&mut fields[index]))
    }

    pub fn list(
        elements: impl IntoIterator<Item = Self, IntoIter: DoubleEndedIterator>,
    ) -> Self {
        Self::prepend(elements, Self::NIL)
    }

    pub(crate) fn prepend(
        elements: impl IntoIterator<Item = Self, IntoIter: DoubleEndedIterator>,
        tail: Self,
    ) -> Self {
        elements.into_iter().rfold(tail, |tail, head| Self::cons(head, tail))
    }

    /// Moves the fields out of a slice.
    #[inline(always)]
    pub fn tuple(labels: Labels, fields: &mut [Self]) -> Self {
        if fields.is_empty() {
            return Self::UNIT;
        }
        Self::data(Kind::Tuple, labels.to_raw(), fields.len(), |i| fields[i].take())
    }

    pub(crate) fn pair(first: Self, second: Self) -> Self {
        Self::tuple(Labels::plain(2), &mut [first, second])
    }

    pub(crate) fn labeled(
        fields: impl IntoIterator<Item = (Option<Name>, Self)>,
    ) -> Self {
        let (labels, mut fields): (Vec<_>, Vec<_>) = fields.into_iter().unzip();
        Self::tuple(Labels::new(&labels), &mut fields)
    }

    pub(crate) fn relabeled(&self, labels: Labels) -> Self {
        self.clone().viewed_as(Kind::Tuple, labels.to_raw())
    }

    pub fn constructor(name: Name, payload: Option<Self>) -> Self {
        payload.map_or(Self::tag(name.to_raw()), |payload| {
            Self::variant(name.to_raw(), payload)
        })
    }

    #[inline(always)]
    pub(crate) const fn tag(name: u32) -> Self {
        Self::scalar(Kind::Tag, name, 0)
    }

    #[inline(always)]
    pub(crate) fn variant(name: u32, mut payload: Self) -> Self {
        let width = payload.fields().len();
        if payload.kind() == Kind::Tuple && width > 1 && payload.detail() == width as u32
        {
            return payload.viewed_as(Kind::Variant, name);
        }
        Self::data(Kind::Variant, name, 1, |_| std::mem::take(&mut payload))
    }

    pub(crate) fn instance(run: RunId, unit: &Rc<Unit>, imports: &[Self]) -> Self {
        Self::instance_block(run.0.into(), imports.len() + 1, |index| match index {
            0 => Self::boxed(unit.clone(), HAS_CODE, 0, 0),
            _ => imports[index - 1].clone(),
        })
    }

    pub(crate) fn types(types: Vec<Type>) -> Self {
        Self::boxed(types, 0, 0, 0)
    }

    pub(crate) fn from_cell(cell: Cell) -> Self {
        let spilled =
            if cell.operands.spilled() { size_of_val(&*cell.operands) } else { 0 };
        Self::boxed(cell, HAS_CELL, 0, spilled)
    }

    pub(crate) fn from_guard(guard: Guard) -> Self {
        let flags = HAS_CODE | (u64::from(guard.function.is_callable()) * IS_CALLABLE);
        Self::boxed(guard, flags, 0, 0)
    }

    /// An `Int` that fits in 64 bits.
    #[inline(always)]
    pub fn as_int(&self) -> Option<i64> {
        (self.kind() == Kind::Int).then_some(self.bits() as i64)
    }

    #[inline(always)]
    pub fn as_float(&self) -> Option<f64> {
        (self.kind() == Kind::Float).then_some(f64::from_bits(self.bits()))
    }

    #[inline(always)]
    pub fn as_bool(&self) -> Option<bool> {
        (self.kind() == Kind::Bool).then_some(self.bits() != 0)
    }

    /// An `Int`, `Nat` or `SInt` that fits in 64 bits.
    #[inline]
    pub(crate) fn as_word(&self) -> Option<i64> {
        matches!(self.kind(), Kind::Int | Kind::Nat | Kind::SInt)
            .then_some(self.bits() as i64)
    }

    /// An `Int`, `Nat` or `SInt` of any size.
    pub(crate) fn as_integer(&self) -> Option<IBig> {
        self.as_word().map(IBig::from).or_else(|| self.get().cloned())
    }

    /// An integer as a position or a count. One past 64 bits is as good as the largest.
    pub(crate) fn as_index(&self) -> Option<i64> {
        let saturated = |n: &IBig| if *n < IBig::ZERO { i64::MIN } else { i64::MAX };
        self.as_int().or_else(|| self.get().map(saturated))
    }

    #[inline]
    pub fn number(&self) -> Option<Number> {
        Some(match (self.kind(), self.detail()) {
            (Kind::Int | Kind::Big, 0) => Number::Int,
            (Kind::Nat | Kind::Big, _) => Number::Nat,
            (Kind::SInt, _) => Number::SInt,
            (Kind::Float, _) => Number::Float,
            _ => return None,
        })
    }

    /// The number of characters in a string.
    pub(crate) fn chars(&self) -> usize {
        self.extra() as usize
    }

    pub(crate) fn as_label(&self) -> Option<Name> {
        (self.kind() == Kind::Label).then(|| Name::from_raw(self.detail()))
    }

    #[inline(always)]
    pub fn as_cons(&self) -> Option<(&Self, &Self)> {
        match (self.kind(), self.fields()) {
            (Kind::Cons, [head, tail]) => Some((head, tail)),
            _ => None,
        }
    }

    pub fn is_list(&self) -> bool {
        matches!(self.kind(), Kind::Nil | Kind::Cons)
    }

    /// The elements of a list, as far as it is known.
    pub fn elements(&self) -> Elements<'_> {
        Elements { rest: self }
    }

    /// The labels of a tuple.
    #[inline]
    pub fn labels(&self) -> Option<Labels> {
        matches!(self.kind(), Kind::Tuple | Kind::Unit)
            .then(|| Labels::from_raw(self.detail()))
    }

    pub(crate) fn labeled_fields(&self) -> Option<Vec<(Option<Name>, Self)>> {
        Some(self.labels()?.iter().zip(self.fields().iter().cloned()).collect())
    }

    pub fn constructor_name(&self) -> Option<Name> {
        matches!(self.kind(), Kind::Tag | Kind::Variant)
            .then(|| Name::from_raw(self.detail()))
    }

    #[inline]
    pub fn payload(&self) -> Option<Self> {
        (self.kind() == Kind::Variant).then(|| match self.fields() {
            [lone] => lone.clone(),
            fields => self.relabeled(Labels::plain(fields.len())),
        })
    }

    pub fn is_function(&self) -> bool {
        matches!(self.kind(), Kind::Closure | Kind::Guard)
    }

    #[inline(always)]
    pub(crate) fn function(&self) -> Option<&Function> {
        self.group()?.functions.get(self.detail() as usize)
    }

    /// The closure inside any guards.
    #[inline]
    pub(crate) fn unguarded(&self) -> &Self {
        let mut value = self;
        while let Some(guard) = value.get::<Guard>() {
            value = &guard.function;
        }
        value
    }

    /// Whether it is known to have the type `? -> ?`.
    #[inline(always)]
    pub(crate) fn is_callable(&self) -> bool {
        self.has(IS_CALLABLE)
    }

    /// Whether it is itself the result of an operation that could not proceed.
    #[inline(always)]
    pub fn is_stuck(&self) -> bool {
        self.kind() == Kind::Cell
    }

    /// Whether no part of it is stuck.
    #[inline(always)]
    pub fn is_determinate(&self) -> bool {
        !self.has(HAS_CELL)
    }

    /// Whether it holds neither cells nor code, and so means the same after any edit.
    #[inline(always)]
    pub fn is_plain_data(&self) -> bool {
        !self.has(HAS_CELL | HAS_CODE)
    }

    /// Whether it is sure to equal itself, which `nan` and functions do not.
    pub(crate) fn is_reflexive(&self) -> bool {
        !self.has(HAS_CELL | HAS_CODE | HAS_FLOAT)
    }

    #[inline]
    pub(crate) fn was_checked(&self, ty: &Type) -> bool {
        self.extra() == ty.fingerprint()
    }

    /// Whether a list, a variant or a function is known to have the type with this fingerprint.
    #[inline(always)]
    pub(crate) fn is_certified(&self, fingerprint: u64) -> bool {
        match self.kind() {
            Kind::Cons | Kind::Variant => self.extra() == self.certificate(fingerprint),
            _ if let Some(guard) = self.get::<Guard>() => {
                guard.contract.ty.fingerprint() == fingerprint
            }
            _ => self
                .function()
                .is_some_and(|function| function.certificate.get() == fingerprint),
        }
    }

    #[inline]
    pub(crate) fn certify(&self, fingerprint: u64) {
        match self.function() {
            Some(function) if !function.ty.has_params() => {
                function.certificate.set(fingerprint)
            }
            None if self.kind() == Kind::Variant && self.is_plain_data() => {
                self.note_checked(self.certificate(fingerprint))
            }
            _ => {}
        }
    }

    /// One block may be the payload of several constructors, so the name is part of what is noted.
    #[inline(always)]
    fn certificate(&self, fingerprint: u64) -> u64 {
        fingerprint ^ u64::from(self.detail()).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    }

    /// The same for equal data, and almost surely different for other data.
    pub fn digest(&self) -> u64 {
        let (mut hasher, mut pending) =
            (FxHasher::default(), SmallVec::<[_; 16]>::from_elem(self, 1));
        while let Some(value) = pending.pop() {
            match value.kind() {
                Kind::Tuple | Kind::Cons | Kind::Variant => {
                    value.identity().0.hash(&mut hasher);
                    value.fields().iter().for_each(|field| pending.push(field));
                }
                Kind::String | Kind::Big => {
                    (value.as_str(), value.get::<IBig>()).hash(&mut hasher)
                }
                _ => value.identity().hash(&mut hasher),
            }
        }
        hasher.finish()
    }

    /// The constructors, numbers and characters in it, counted no further than `limit`.
    pub fn size(&self, limit: usize) -> usize {
        let (mut size, mut pending) = (0, SmallVec::<[_; 16]>::from_elem(self, 1));
        while let Some(value) = pending.pop().filter(|_| size < limit) {
            size += 1
                + value.as_str().map_or(0, str::len)
                + value.get().map_or(0, |n: &IBig| n.as_sign_words().1.len() * 8);
            for field in if value.is_function() { &[] } else { value.fields() } {
                pending.push(field);
            }
        }
        size.min(limit)
    }

    pub(crate) fn cell(&self) -> Option<&Cell> {
        self.get()
    }

    /// The unit of an instance.
    pub(crate) fn unit(&self) -> &Rc<Unit> {
        self.fields()[0].get().expect("an instance starts with its unit")
    }

    /// The run that an instance belongs to.
    pub(crate) fn run(&self) -> RunId {
        RunId(self.extra() as u32)
    }
}

pub struct Elements<'a> {
    /// What has not been visited. At the end, the empty list or the stuck tail.
    pub rest: &'a Value,
}

impl<'a> Iterator for Elements<'a> {
    type Item = &'a Value;

    #[inline]
    fn next(&mut self) -> Option<&'a Value> {
        let (head, tail) = self.rest.as_cons()?;
        self.rest = tail;
        Some(head)
    }
}
