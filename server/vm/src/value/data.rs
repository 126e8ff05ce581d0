//! Building and reading values, in safe code.
//!
//! Methods named `as_…` give `None` for a value of another kind, which includes
//! any value that is stuck. Methods that are hidden from the documentation are
//! public only for `filbert-dynamics`.

use std::hash::{Hash, Hasher};

use dashu_int::IBig;
use filbert_statics::{Labels, Number, Type, core::Literal};
use filbert_syntax::Name;
use rustc_hash::FxHasher;
use smallvec::SmallVec;

use super::{
    Closure, Function, Guard, StuckOp, Value,
    heap::{HAS_CODE, HAS_FLOAT, HAS_STUCK, IS_CALLABLE},
};
use crate::kind::Kind;

/// The detail in the tag of a [`Kind::Big`] that is an `Int`.
const BIG_INT: u32 = 0;
/// The detail in the tag of a [`Kind::Big`] that is a `Nat`.
const BIG_NAT: u32 = 1;

/// The parts that a walk has yet to visit. Small values need no allocation.
type Pending<'a> = SmallVec<[&'a Value; 16]>;

/// Numbers and Booleans.
impl Value {
    /// An `Int`.
    #[inline(always)]
    pub const fn int(n: i64) -> Self {
        Self::scalar(Kind::Int, 0, n as u64)
    }

    /// A length or an index, as an `Int`.
    pub(crate) fn count(n: usize) -> Self {
        Self::int(n as i64)
    }

    pub(crate) const fn sint(n: i32) -> Self {
        Self::scalar(Kind::SInt, 0, n as i64 as u64)
    }

    /// A `Float`.
    #[inline(always)]
    pub const fn float(x: f64) -> Self {
        Self::scalar(Kind::Float, 0, x.to_bits())
    }

    /// A `Bool`.
    #[inline(always)]
    pub const fn bool(b: bool) -> Self {
        Self::scalar(Kind::Bool, 0, b as u64)
    }

    /// An `Int`, `Nat` or `SInt`, as `number` says. An `SInt` keeps the low 32
    /// bits.
    #[inline]
    pub(crate) fn word(number: Number, n: i64) -> Self {
        match number {
            Number::SInt => Self::sint(n as i32),
            Number::Nat => Self::scalar(Kind::Nat, 0, n as u64),
            Number::Int | Number::Float => Self::int(n),
        }
    }

    /// An `Int` of any size, or a `Nat` if `number` says so.
    pub(crate) fn integer(number: Number, n: IBig) -> Self {
        // A number has one form only, so that comparing small ones is quick.
        if let Ok(small) = i64::try_from(&n) {
            return Self::word(number, small);
        }
        let detail = if number == Number::Nat { BIG_NAT } else { BIG_INT };
        let digit_bytes = bytes_of(&n);
        Self::boxed(n, 0, detail, digit_bytes)
    }

    /// The value of a literal.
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

    /// Reads an `Int` that fits in 64 bits.
    #[inline(always)]
    pub fn as_int(&self) -> Option<i64> {
        (self.kind() == Kind::Int).then_some(self.bits() as i64)
    }

    /// Reads a `Float`.
    #[inline(always)]
    pub fn as_float(&self) -> Option<f64> {
        (self.kind() == Kind::Float).then_some(f64::from_bits(self.bits()))
    }

    /// Reads a `Bool`.
    #[inline(always)]
    pub fn as_bool(&self) -> Option<bool> {
        (self.kind() == Kind::Bool).then_some(self.bits() != 0)
    }

    /// Reads an `Int`, `Nat` or `SInt` that fits in 64 bits.
    #[inline]
    pub(crate) fn as_word(&self) -> Option<i64> {
        let is_word = matches!(self.kind(), Kind::Int | Kind::Nat | Kind::SInt);
        is_word.then_some(self.bits() as i64)
    }

    /// Reads an `Int` or a `Nat` that does not fit in 64 bits.
    #[inline]
    pub(crate) fn as_big(&self) -> Option<&IBig> {
        self.boxed_content()
    }

    /// Reads an `Int`, `Nat` or `SInt` of any size.
    pub(crate) fn as_integer(&self) -> Option<IBig> {
        match self.as_word() {
            Some(word) => Some(word.into()),
            None => self.as_big().cloned(),
        }
    }

    /// Reads an `Int` as a position or a length. One past 64 bits becomes the
    /// nearest that fits, since it is out of bounds either way.
    pub(crate) fn as_index(&self) -> Option<i64> {
        match self.as_big() {
            Some(big) if *big < IBig::ZERO => Some(i64::MIN),
            Some(_) => Some(i64::MAX),
            None => self.as_int(),
        }
    }

    /// The type of a number.
    #[inline]
    pub fn number(&self) -> Option<Number> {
        match self.kind() {
            Kind::Int => Some(Number::Int),
            Kind::Nat => Some(Number::Nat),
            Kind::SInt => Some(Number::SInt),
            Kind::Float => Some(Number::Float),
            Kind::Big if self.detail() == BIG_INT => Some(Number::Int),
            Kind::Big => Some(Number::Nat),
            _ => None,
        }
    }
}

/// Strings and labels.
impl Value {
    /// A `String`.
    pub fn string(text: &str) -> Self {
        Self::string_block(&[text], text.chars().count())
    }

    /// Joins two strings. Gives `None` if either value is not a string.
    pub(crate) fn concatenation(left: &Self, right: &Self) -> Option<Self> {
        let parts = [left.as_str()?, right.as_str()?];
        Some(Self::string_block(&parts, left.char_count() + right.char_count()))
    }

    /// The number of characters in a string, which was counted when it was
    /// made.
    pub(crate) fn char_count(&self) -> usize {
        self.extra() as usize
    }

    pub(crate) fn as_label(&self) -> Option<Name> {
        (self.kind() == Kind::Label).then(|| Name::from_raw(self.detail()))
    }
}

/// Lists.
impl Value {
    /// The empty list.
    pub const NIL: Self = Self::scalar(Kind::Nil, 0, 0);

    /// The list `head :: tail`.
    #[inline(always)]
    pub fn cons(head: Self, tail: Self) -> Self {
        let mut fields = [head, tail];
        Self::data_block(Kind::Cons, 0, 2, |index| std::mem::take(&mut fields[index]))
    }

    /// A list of these elements.
    pub fn list(
        elements: impl IntoIterator<Item = Self, IntoIter: DoubleEndedIterator>,
    ) -> Self {
        Self::prepend(elements, Self::NIL)
    }

    /// A list of these elements that goes on with `tail`.
    pub(crate) fn prepend(
        elements: impl IntoIterator<Item = Self, IntoIter: DoubleEndedIterator>,
        tail: Self,
    ) -> Self {
        elements.into_iter().rfold(tail, |tail, head| Self::cons(head, tail))
    }

    /// Reads the head and the tail of a list that is not empty.
    #[inline(always)]
    pub fn as_cons(&self) -> Option<(&Self, &Self)> {
        match (self.kind(), self.fields()) {
            (Kind::Cons, [head, tail]) => Some((head, tail)),
            _ => None,
        }
    }

    /// Whether this is a list. Its tail may still be stuck.
    pub fn is_list(&self) -> bool {
        matches!(self.kind(), Kind::Nil | Kind::Cons)
    }

    /// The elements of a list, as far as it is known.
    pub fn elements(&self) -> Elements<'_> {
        Elements { rest: self }
    }
}

/// Tuples and constructors.
impl Value {
    /// The empty tuple.
    pub const UNIT: Self = Self::scalar(Kind::Unit, 0, 0);

    /// A tuple, whose fields are moved out of the slice.
    #[inline(always)]
    pub fn tuple(labels: Labels, fields: &mut [Self]) -> Self {
        if fields.is_empty() {
            return Self::UNIT;
        }
        Self::data_block(Kind::Tuple, labels.to_raw(), fields.len(), |index| {
            fields[index].take()
        })
    }

    /// A tuple of copies of the first values, one for each of at least one
    /// label.
    #[inline]
    pub(crate) fn tuple_of_copies(labels: Labels, values: &[Self]) -> Self {
        Self::data_block(Kind::Tuple, labels.to_raw(), labels.width(), |index| {
            values[index].clone()
        })
    }

    pub(crate) fn pair(first: Self, second: Self) -> Self {
        Self::tuple(Labels::plain(2), &mut [first, second])
    }

    /// A tuple of fields that each come with their label, if they have one.
    pub(crate) fn labeled(
        fields: impl IntoIterator<Item = (Option<Name>, Self)>,
    ) -> Self {
        let (labels, mut fields): (Vec<_>, Vec<_>) = fields.into_iter().unzip();
        Self::tuple(Labels::new(&labels), &mut fields)
    }

    /// A tuple with other labels, which shares this value's fields.
    pub(crate) fn relabeled(&self, labels: Labels) -> Self {
        self.clone().viewed_as(Kind::Tuple, labels.to_raw())
    }

    /// The labels of a tuple.
    #[inline]
    pub fn labels(&self) -> Option<Labels> {
        let is_tuple = matches!(self.kind(), Kind::Tuple | Kind::Unit);
        is_tuple.then(|| Labels::from_raw(self.detail()))
    }

    /// The fields of a tuple, each with its label if it has one.
    pub(crate) fn labeled_fields(&self) -> Option<Vec<(Option<Name>, Self)>> {
        let labels = self.labels()?;
        Some(labels.iter().zip(self.fields().iter().cloned()).collect())
    }

    /// A constructor, applied to its payload if it has one.
    pub fn constructor(name: Name, payload: Option<Self>) -> Self {
        match payload {
            Some(payload) => Self::variant(name.to_raw(), payload),
            None => Self::tag(name.to_raw()),
        }
    }

    /// A constructor without a payload, by the raw form of its name.
    #[inline(always)]
    pub(crate) const fn tag(name: u32) -> Self {
        Self::scalar(Kind::Tag, name, 0)
    }

    /// A constructor with a payload, by the raw form of its name.
    #[inline(always)]
    pub(crate) fn variant(name: u32, mut payload: Self) -> Self {
        // `Node(left, x, right)` takes over its tuple's block, which saves an
        // allocation. A tuple of one is left whole, or `A((_=x))` would be
        // `A(x)`.
        let width = payload.fields().len();
        let is_plain_tuple = payload.labels() == Some(Labels::plain(width));
        if is_plain_tuple && width > 1 {
            return payload.viewed_as(Kind::Variant, name);
        }
        Self::data_block(Kind::Variant, name, 1, |_| std::mem::take(&mut payload))
    }

    /// The name of a constructor, with a payload or without.
    pub fn constructor_name(&self) -> Option<Name> {
        let is_constructor = matches!(self.kind(), Kind::Tag | Kind::Variant);
        is_constructor.then(|| Name::from_raw(self.detail()))
    }

    /// The payload of a constructor that has one.
    #[inline]
    pub fn payload(&self) -> Option<Self> {
        if self.kind() != Kind::Variant {
            return None;
        }
        Some(match self.fields() {
            [lone] => lone.clone(),
            fields => self.relabeled(Labels::plain(fields.len())),
        })
    }
}

/// Functions, type arguments and stuck operations.
impl Value {
    /// Whether this is a `fun` or a `typfun`, guarded or not.
    pub fn is_function(&self) -> bool {
        matches!(self.kind(), Kind::Closure | Kind::Guard)
    }

    /// Whether this is known to have the type `? -> ?`.
    #[inline(always)]
    pub(crate) fn is_callable(&self) -> bool {
        self.has(IS_CALLABLE)
    }

    /// Reads a function that has no guard.
    #[doc(hidden)]
    pub fn as_closure(&self) -> Option<Closure<'_>> {
        Some(Closure {
            group: self.group()?,
            index: self.detail(),
            activation: self.activation(),
            captured: &self.fields()[1..],
        })
    }

    /// One of the values that a closure captured. They follow its activation.
    #[inline(always)]
    pub(crate) fn captured(&self, index: u32) -> &Self {
        &self.fields()[1 + index as usize]
    }

    /// The code of a closure.
    #[inline(always)]
    pub(crate) fn function(&self) -> Option<&Function> {
        self.group()?.functions.get(self.detail() as usize)
    }

    /// Reads a function that has a guard.
    #[doc(hidden)]
    #[inline]
    pub fn as_guard(&self) -> Option<&Guard> {
        self.boxed_content()
    }

    /// The closure inside any number of guards.
    #[inline]
    pub(crate) fn unguarded(&self) -> &Self {
        let mut value = self;
        while let Some(guard) = value.as_guard() {
            value = &guard.function;
        }
        value
    }

    /// The argument for a `typfun`, or the arguments of several nested ones.
    #[doc(hidden)]
    pub fn types(types: Vec<Type>) -> Self {
        Self::boxed(types, 0, 0, 0)
    }

    /// Reads the arguments of `typfun`s, outermost first.
    #[doc(hidden)]
    pub fn as_types(&self) -> Option<&[Type]> {
        self.boxed_content().map(Vec::as_slice)
    }

    /// Reads a stuck operation.
    #[doc(hidden)]
    #[inline]
    pub fn as_stuck(&self) -> Option<&StuckOp> {
        self.boxed_content()
    }

    /// Whether this is itself the result of an operation that could not
    /// proceed.
    #[inline(always)]
    pub fn is_stuck(&self) -> bool {
        self.kind() == Kind::Cell
    }
}

/// Questions about a value with all its parts.
impl Value {
    /// Whether no part of the data is stuck. A function counts as determinate
    /// whatever it captured.
    #[inline(always)]
    pub fn is_determinate(&self) -> bool {
        !self.has(HAS_STUCK)
    }

    /// Whether the value holds no stuck operation and no function, and so means
    /// the same after any edit.
    #[inline(always)]
    pub fn is_plain_data(&self) -> bool {
        !self.has(HAS_STUCK | HAS_CODE)
    }

    /// Whether the value is sure to equal itself, as a `nan` or a function is
    /// not.
    pub(crate) fn is_reflexive(&self) -> bool {
        !self.has(HAS_STUCK | HAS_CODE | HAS_FLOAT)
    }

    /// A hash that is the same for equal data, and almost surely differs for
    /// other data.
    pub fn digest(&self) -> u64 {
        let mut hasher = FxHasher::default();
        let mut pending = Pending::from_elem(self, 1);
        while let Some(value) = pending.pop() {
            match value.kind() {
                // Equal data may lie in different blocks, so addresses stay
                // out.
                Kind::Tuple | Kind::Cons | Kind::Variant => {
                    value.identity().tag.hash(&mut hasher);
                    for field in value.fields() {
                        pending.push(field);
                    }
                }
                Kind::String | Kind::Big => {
                    value.as_str().hash(&mut hasher);
                    value.as_big().hash(&mut hasher);
                }
                _ => value.identity().hash(&mut hasher),
            }
        }
        hasher.finish()
    }

    /// Counts the parts of the data and the bytes of its strings and big
    /// numbers, no further than `limit`. A function counts as one part.
    pub fn size(&self, limit: usize) -> usize {
        let mut size = 0;
        let mut pending = Pending::from_elem(self, 1);
        while size < limit
            && let Some(value) = pending.pop()
        {
            size += 1;
            size += value.as_str().map_or(0, str::len);
            size += value.as_big().map_or(0, bytes_of);
            if !value.is_function() {
                for field in value.fields() {
                    pending.push(field);
                }
            }
        }
        size.min(limit)
    }
}

/// The memory that the digits of a big number take up.
fn bytes_of(n: &IBig) -> usize {
    let (_, words) = n.as_sign_words();
    size_of_val(words)
}

impl Default for Value {
    /// No value, of the kind [`Kind::Vacant`].
    #[inline(always)]
    fn default() -> Self {
        Self::scalar(Kind::Vacant, 0, 0)
    }
}

#[doc(hidden)]
impl From<StuckOp> for Value {
    fn from(stuck: StuckOp) -> Self {
        let operands = &stuck.operands;
        let outside =
            if operands.spilled() { size_of_val(operands.as_slice()) } else { 0 };
        Self::boxed(stuck, HAS_STUCK, 0, outside)
    }
}

#[doc(hidden)]
impl From<Guard> for Value {
    fn from(guard: Guard) -> Self {
        let callable = if guard.function.is_callable() { IS_CALLABLE } else { 0 };
        Self::boxed(guard, HAS_CODE | callable, 0, 0)
    }
}

/// An iterator over the elements of a list, as far as it is known.
pub struct Elements<'a> {
    /// The part of the list that has not been visited. At the end, this is the
    /// empty list or the stuck tail.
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
