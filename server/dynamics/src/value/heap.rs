//! The representation of a value: a tag word, and either a scalar or a counted block.
//!
//! This is `unsafe` so that a value is two words, a tuple or a string is one allocation, and a
//! copy tests one bit. The invariant: a value whose kind is counted points to a live [`Header`],
//! followed by what that kind says, and owns one of its counts.
#![allow(unsafe_code)]

use std::{
    alloc::{Layout, alloc, dealloc, handle_alloc_error},
    cell::Cell as Mutable,
    marker::PhantomData,
    mem::ManuallyDrop,
    ptr,
    rc::Rc,
    slice,
};

use dashu_int::IBig;
use filbert_statics::Type;

use super::{Cell, Guard};
use crate::{
    compile::{Group, Unit},
    memory,
};

/// A run-time value. It may be, or hold, the [cell](Cell) of an operation that is stuck.
#[repr(C)]
pub struct Value {
    /// The kind in the low byte, then flags, and in the high half a name, labels or an index.
    tag: u64,
    bits: u64,
    not_send: PhantomData<*const ()>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Kind {
    Int,
    Nat,
    SInt,
    Float,
    Bool,
    Label,
    Nil,
    Unit,
    /// A constructor without a payload.
    Tag,
    /// No value: a register that was never written, or one that was moved from.
    Vacant,
    Tuple = COUNTED as u8,
    Cons,
    /// A constructor's payload; if that is a plain tuple of two or more, the tuple's own block.
    Variant,
    /// The instance of its code, then what it captured.
    Closure,
    /// One run of an item's code: the unit, then the values of its imports.
    Instance,
    String,
    /// An `Int` or a `Nat` past 64 bits.
    Big,
    Cell,
    Guard,
    Code,
    /// The arguments of the enclosing `typfun`s.
    Types,
}

const COUNTED: u64 = 16;
pub(super) const HAS_CELL: u64 = 1 << 8;
pub(super) const HAS_CODE: u64 = 1 << 9;
pub(super) const HAS_FLOAT: u64 = 1 << 10;
const FLAGS: u64 = HAS_CELL | HAS_CODE | HAS_FLOAT;
/// A function that is known to take values rather than types. Data that holds one does not inherit this.
pub(super) const IS_CALLABLE: u64 = 1 << 11;

#[repr(C)]
struct Header {
    /// Cannot overflow: each count is owned by a value, and memory is limited.
    count: Mutable<u32>,
    /// The number of fields, or else of bytes that the block is charged for.
    len: u32,
    /// A closure's group, an instance's run, a string's characters, or the last type checked.
    extra: Mutable<u64>,
}

/// A Rust value that a block can hold.
///
/// # Safety
/// No two implementations share a kind, and `free` drops each as its own type.
pub(crate) unsafe trait Boxed {
    const KIND: Kind;
}

macro_rules! boxed {
    ($($kind:ident: $ty:ty),*) => {$(
        // SAFETY: the kinds in the one use of this macro are distinct, and match `free`.
        unsafe impl Boxed for $ty {
            const KIND: Kind = Kind::$kind;
        }
    )*};
}

boxed!(Big: IBig, Cell: Cell, Guard: Guard, Code: Rc<Unit>, Types: Vec<Type>);

const fn tag(kind: Kind, flags: u64, detail: u32) -> u64 {
    kind as u64 | flags | (detail as u64) << 32
}

impl Value {
    #[inline(always)]
    pub(super) const fn scalar(kind: Kind, detail: u32, bits: u64) -> Self {
        assert!((kind as u64) < COUNTED);
        let flags = if matches!(kind, Kind::Float) { HAS_FLOAT } else { 0 };
        Self {
            tag: tag(kind, flags, detail),
            bits,
            not_send: PhantomData,
        }
    }

    /// A tuple, a list cell or a constructor's payload, with the flags of its fields.
    #[inline(always)]
    pub(super) fn data(
        kind: Kind,
        detail: u32,
        len: usize,
        field: impl FnMut(usize) -> Self,
    ) -> Self {
        assert!(matches!(kind, Kind::Tuple | Kind::Cons | Kind::Variant));
        let (block, flags) = fill(len, 0, field);
        Self::own(tag(kind, flags, detail), block)
    }

    /// `field(0)` is the instance, and the rest are the group's captures.
    #[inline]
    pub(crate) fn closure(
        group: &Rc<Group>,
        index: u32,
        field: impl FnMut(usize) -> Self,
    ) -> Self {
        assert!((index as usize) < group.functions.len());
        let extra = Rc::into_raw(group.clone()).expose_provenance() as u64;
        let flags = HAS_CODE | (u64::from(group.takes_values) * IS_CALLABLE);
        Self::own(
            tag(Kind::Closure, flags, index),
            fill(group.captures.len() + 1, extra, field).0,
        )
    }

    pub(super) fn instance_block(
        run: u64,
        len: usize,
        field: impl FnMut(usize) -> Self,
    ) -> Self {
        Self::own(tag(Kind::Instance, HAS_CODE, 0), fill(len, run, field).0)
    }

    /// The parts joined. They hold `chars` characters in all.
    pub(super) fn text(parts: &[&str], chars: usize) -> Self {
        let len = parts.iter().map(|part| part.len()).sum();
        let block = allocate(len, len, chars as u64);
        // SAFETY: the block has room for `len` bytes after its header.
        unsafe {
            let mut at = block.add(1).cast::<u8>();
            for part in parts {
                ptr::copy_nonoverlapping(part.as_ptr(), at, part.len());
                at = at.add(part.len());
            }
        }
        Self::own(tag(Kind::String, 0, 0), block)
    }

    /// `outside` is how many bytes `content` owns elsewhere.
    pub(super) fn boxed<T: Boxed>(
        content: T,
        flags: u64,
        detail: u32,
        outside: usize,
    ) -> Self {
        const { assert!(align_of::<T>() <= align_of::<Header>()) };
        let block = allocate(size_of::<T>(), outside, 0);
        memory::charge(outside);
        // SAFETY: the block has room for a `T` after its header, aligned as asserted.
        unsafe { block.add(1).cast::<T>().write(content) };
        Self::own(tag(T::KIND, flags, detail), block)
    }

    #[inline(always)]
    fn own(tag: u64, block: *mut Header) -> Self {
        Self {
            tag,
            bits: block.expose_provenance() as u64,
            not_send: PhantomData,
        }
    }

    #[inline(always)]
    pub fn kind(&self) -> Kind {
        // SAFETY: the low byte of a tag is always written from a `Kind`.
        unsafe { std::mem::transmute::<u8, Kind>(self.tag as u8) }
    }

    #[inline(always)]
    pub(crate) fn detail(&self) -> u32 {
        (self.tag >> 32) as u32
    }

    #[inline(always)]
    pub(super) fn bits(&self) -> u64 {
        self.bits
    }

    #[inline(always)]
    pub(super) fn has(&self, flags: u64) -> bool {
        self.tag & flags != 0
    }

    /// The same for two values only if they are the same scalar or the same view of one block.
    #[inline(always)]
    pub(crate) fn identity(&self) -> (u64, u64) {
        (self.tag, self.bits)
    }

    /// Moves a block out, or copies a scalar. `mem::take` reads both words at once, which stalls
    /// the processor when they have just been written one by one.
    #[inline(always)]
    pub(crate) fn take(&mut self) -> Self {
        // SAFETY: it reads a field through a reference. Being volatile keeps the two reads apart.
        let bits = unsafe { ptr::read_volatile(&self.bits) };
        let taken = Self { tag: self.tag, bits, not_send: PhantomData };
        if self.has(COUNTED) {
            self.tag = tag(Kind::Vacant, 0, 0);
        }
        taken
    }

    /// Another view of the same fields, as a tuple or as a constructor's payload.
    #[inline(always)]
    pub(super) fn viewed_as(mut self, kind: Kind, detail: u32) -> Self {
        assert!(
            [self.kind(), kind]
                .iter()
                .all(|kind| matches!(kind, Kind::Tuple | Kind::Variant))
        );
        self.tag = tag(kind, self.tag & FLAGS, detail);
        self
    }

    /// Another function of the same recursive group.
    #[inline(always)]
    pub(crate) fn sibling(&self, index: u32) -> Self {
        assert!(self.kind() == Kind::Closure);
        let mut sibling = self.clone();
        sibling.tag = tag(Kind::Closure, self.tag & (HAS_CODE | IS_CALLABLE), index);
        sibling
    }

    #[inline(always)]
    fn block(&self) -> *mut Header {
        ptr::with_exposed_provenance_mut(self.bits as usize)
    }

    #[inline(always)]
    fn header(&self) -> Option<&Header> {
        // SAFETY: a counted value keeps its header alive.
        self.has(COUNTED).then(|| unsafe { &*self.block() })
    }

    #[inline(always)]
    fn has_fields(&self) -> bool {
        (Kind::Tuple as u8..=Kind::Instance as u8).contains(&(self.tag as u8))
    }

    /// The fields of a tuple, or whatever else the block holds as values.
    #[inline(always)]
    pub fn fields(&self) -> &[Self] {
        if !self.has_fields() {
            return &[];
        }
        // SAFETY: `fill` wrote `len` values after the header, and they never change.
        unsafe {
            slice::from_raw_parts(
                self.block().add(1).cast(),
                (*self.block()).len as usize,
            )
        }
    }

    #[inline]
    pub fn as_str(&self) -> Option<&str> {
        // SAFETY: `text` wrote `len` bytes of whole strings after the header.
        (self.kind() == Kind::String).then(|| unsafe {
            let bytes = self.block().add(1).cast();
            str::from_utf8_unchecked(slice::from_raw_parts(
                bytes,
                (*self.block()).len as usize,
            ))
        })
    }

    #[inline]
    pub(crate) fn get<T: Boxed>(&self) -> Option<&T> {
        // SAFETY: only `boxed` makes a value of this kind, and it wrote a `T`.
        (self.kind() == T::KIND).then(|| unsafe { &*self.block().add(1).cast() })
    }

    #[inline(always)]
    pub(crate) fn group(&self) -> Option<&Group> {
        // SAFETY: a closure's block owns a count of the group that `extra` points to.
        (self.kind() == Kind::Closure).then(|| unsafe {
            &*ptr::with_exposed_provenance((*self.block()).extra.get() as usize)
        })
    }

    #[inline]
    pub(super) fn extra(&self) -> u64 {
        self.header().map_or(0, |header| header.extra.get())
    }

    /// Notes on a block of data that its fields have passed a check against this type.
    #[inline]
    pub(crate) fn note_checked(&self, fingerprint: u64) {
        if let (Kind::Tuple | Kind::Cons | Kind::Variant, Some(header)) =
            (self.kind(), self.header())
        {
            header.extra.set(fingerprint);
        }
    }

    /// Whether another value points to the same block, so that a walk may meet it again.
    #[inline]
    pub(crate) fn is_shared(&self) -> bool {
        self.header().is_some_and(|header| header.count.get() > 1)
    }

    /// Gives up this value's count, and says whether it was the last.
    #[inline(always)]
    fn release(&self) -> bool {
        self.header().is_some_and(|header| {
            header.count.set(header.count.get() - 1);
            header.count.get() == 0
        })
    }
}

#[inline(always)]
fn layout(content: usize) -> Layout {
    // SAFETY: the alignment is a type's own, and `allocate` keeps the size under 64 GiB.
    unsafe {
        Layout::from_size_align_unchecked(
            size_of::<Header>() + content,
            align_of::<Header>(),
        )
    }
}

#[inline(always)]
fn allocate(content: usize, len: usize, extra: u64) -> *mut Header {
    let len = u32::try_from(len).expect("memory is reserved before a large allocation");
    let layout = layout(content);
    memory::charge(layout.size());
    // SAFETY: the size is not zero, and the block is written only once it is known not to be null.
    unsafe {
        let block = alloc(layout).cast::<Header>();
        if block.is_null() {
            handle_alloc_error(layout);
        }
        block.write(Header {
            count: Mutable::new(1),
            len,
            extra: Mutable::new(extra),
        });
        block
    }
}

/// A block of `len` fields, and the union of their flags. A panic in `field` leaks the block.
#[inline(always)]
fn fill(
    len: usize,
    extra: u64,
    mut field: impl FnMut(usize) -> Value,
) -> (*mut Header, u64) {
    let block = allocate(len * size_of::<Value>(), len, extra);
    let mut flags = 0;
    for index in 0..len {
        let value = field(index);
        flags |= value.tag;
        // SAFETY: the block has room for `len` values after its header.
        unsafe { block.add(1).cast::<Value>().add(index).write(value) };
    }
    (block, flags & FLAGS)
}

/// Frees a block whose count is zero, and all that only it kept alive, without recursion.
#[inline(never)]
unsafe fn free(tag: u64, bits: u64) {
    /// Moves the content out of a block and frees that.
    unsafe fn unbox<T>(block: *mut Header) -> T {
        // SAFETY: the caller matched on the kind of `T`, and nothing uses the block again.
        unsafe {
            let content = block.add(1).cast::<T>().read();
            memory::refund((*block).len as usize);
            discard(block, size_of::<T>());
            content
        }
    }
    #[inline(always)]
    unsafe fn discard(block: *mut Header, content: usize) {
        memory::refund(layout(content).size());
        // SAFETY: the block was allocated for this much content.
        unsafe { dealloc(block.cast(), layout(content)) }
    }

    let mut next = Some(ManuallyDrop::new(Value { tag, bits, not_send: PhantomData }));
    let mut waiting = Vec::new();
    while let Some(dead) = next.take().or_else(|| waiting.pop()) {
        let mut retire = |value: Value| {
            let value = ManuallyDrop::new(value);
            if value.release() {
                waiting.extend(next.replace(value));
            }
        };
        let block = dead.block();
        // SAFETY: no value points to the block any more, so its content is moved out exactly once,
        // as the type that its kind stands for.
        unsafe {
            match dead.kind() {
                _ if dead.has_fields() => {
                    dead.fields().iter().for_each(|field| retire(ptr::read(field)));
                    if dead.kind() == Kind::Closure {
                        drop(Rc::<Group>::from_raw(ptr::with_exposed_provenance(
                            dead.extra() as usize,
                        )));
                    }
                    discard(block, size_of_val(dead.fields()));
                }
                Kind::Cell => {
                    let Cell { site, operands, .. } = unbox(block);
                    operands.into_iter().chain([site.instance]).for_each(retire);
                }
                Kind::Guard => {
                    let Guard { site, function, .. } = unbox(block);
                    [function, site.instance].into_iter().for_each(retire);
                }
                Kind::Big => drop(unbox::<IBig>(block)),
                Kind::Code => drop(unbox::<Rc<Unit>>(block)),
                Kind::Types => drop(unbox::<Vec<Type>>(block)),
                _ => discard(block, (*block).len as usize),
            }
        }
    }
}

impl Clone for Value {
    #[inline(always)]
    fn clone(&self) -> Self {
        if let Some(header) = self.header() {
            header.count.set(header.count.get() + 1);
        }
        Self {
            tag: self.tag,
            bits: self.bits,
            not_send: PhantomData,
        }
    }
}

impl Drop for Value {
    #[inline(always)]
    fn drop(&mut self) {
        if self.release() {
            // SAFETY: this was the last value that pointed to the block.
            unsafe { free(self.tag, self.bits) }
        }
    }
}
