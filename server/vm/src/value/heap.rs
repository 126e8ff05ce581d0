//! The layout of a value in memory.
//!
//! This is `unsafe` so that a value is two words, a tuple or a string is one
//! allocation, and a copy tests a single bit.
//!
//! ```text
//! tag:    | detail, 32 bits | flags | kind, 8 bits |
//! bits:   a scalar, or the address of a block
//! block:  | header | fields, or the bytes of a string, or one Rust value |
//! ```
//!
//! The *detail* is a constructor's or a label's name, a tuple's labels, or a
//! closure's index in its group. The *flags* sum up all of a value's parts, so
//! that asking whether anything in it is stuck takes no walk.
//!
//! The invariant: a value whose kind is counted points to a live [`Header`],
//! followed by what that kind says, and it owns one of the header's counts.
//! Only this file can write a tag or its bits.
#![allow(unsafe_code)]

use std::{
    alloc::{Layout, alloc, dealloc, handle_alloc_error},
    cell::Cell,
    marker::PhantomData,
    mem::ManuallyDrop,
    ptr,
    rc::Rc,
    slice,
};

use dashu_int::IBig;
use filbert_statics::Type;
use smallvec::SmallVec;

use super::{Activation, Group, Guard, ItemCode, StuckOp};
use crate::{
    kind::{self, Kind},
    memory,
};

/// A run-time value. It may be, or hold, an operation that is stuck.
///
/// Cloning one is cheap. It cannot leave its thread.
#[repr(C)]
pub struct Value {
    tag: u64,
    bits: u64,
    not_send: PhantomData<*const ()>,
}

/// The value points to a block. This bit is part of the kind.
const COUNTED: u64 = kind::COUNTED as u64;
/// The value is a stuck operation, or is data that holds one.
pub(super) const HAS_STUCK: u64 = 1 << 8;
/// The value is a function, or is data that holds one.
pub(super) const HAS_CODE: u64 = 1 << 9;
/// The value is a `Float`, or is data that holds one.
pub(super) const HAS_FLOAT: u64 = 1 << 10;
/// The flags that data takes over from its fields.
const INHERITED: u64 = HAS_STUCK | HAS_CODE | HAS_FLOAT;
/// The value is a function that is known to take values rather than types.
pub(super) const IS_CALLABLE: u64 = 1 << 11;

const DETAIL_SHIFT: u32 = 32;

const fn make_tag(kind: Kind, flags: u64, detail: u32) -> u64 {
    // A stray bit among the flags would change the kind, and so the meaning of
    // the block.
    let flags = flags & (INHERITED | IS_CALLABLE);
    kind as u64 | flags | ((detail as u64) << DETAIL_SHIFT)
}

/// Tells values apart without looking inside them. Two values have the same
/// identity only if they are the same scalar or the same view of one block.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Identity {
    pub(super) tag: u64,
    bits: u64,
}

impl Identity {
    /// The address of the block, which a tuple shares with a constructor that
    /// was applied to it.
    pub fn block(self) -> u64 {
        self.bits
    }
}

/// The start of every block.
#[repr(C)]
struct Header {
    /// How many values point to the block.
    count: Cell<u32>,
    /// The number of fields, or the bytes of a string, or the bytes that a
    /// boxed Rust value owns outside the block.
    len: u32,
    /// A closure's group, an activation's run, a string's number of characters,
    /// or the certificate of a block of data.
    extra: Cell<u64>,
}

/// A Rust value that a block can hold.
///
/// # Safety
/// No two implementations share a kind, and [`free`] drops each as its own
/// type.
pub(super) unsafe trait Boxed {
    const KIND: Kind;
}

macro_rules! boxed {
    ($($kind:ident: $ty:ty),*) => {$(
        // SAFETY: the kinds in the one use of this macro are distinct, and
        // `free` has an arm for each.
        unsafe impl Boxed for $ty {
            const KIND: Kind = Kind::$kind;
        }
    )*};
}

boxed!(Big: IBig, Cell: StuckOp, Guard: Guard, Code: Rc<ItemCode>, Types: Vec<Type>);

/// Making values.
impl Value {
    /// A value that has no block.
    #[inline(always)]
    pub(super) const fn scalar(kind: Kind, detail: u32, bits: u64) -> Self {
        assert!((kind as u64) < COUNTED);
        let flags = if matches!(kind, Kind::Float) { HAS_FLOAT } else { 0 };
        Self::from_words(make_tag(kind, flags, detail), bits)
    }

    /// A tuple, a list or a constructor with a payload, of `len` fields.
    #[inline(always)]
    pub(super) fn data_block(
        kind: Kind,
        detail: u32,
        len: usize,
        field: impl FnMut(usize) -> Self,
    ) -> Self {
        assert!(matches!(kind, Kind::Tuple | Kind::Cons | Kind::Variant));
        let (block, flags) = allocate_fields(len, 0, field);
        Self::owning(make_tag(kind, flags, detail), block)
    }

    /// A closure of the function at `index` in `group`. `capture` is asked for
    /// the value of each of the group's captures, in order.
    #[doc(hidden)]
    #[inline]
    pub fn closure(
        group: &Rc<Group>,
        index: u32,
        activation: &Activation,
        mut capture: impl FnMut(usize) -> Self,
    ) -> Self {
        assert!((index as usize) < group.functions.len());
        let field = |index: usize| match index {
            0 => activation.0.clone(),
            _ => capture(index - 1),
        };

        // The block owns a count of the group, which `free` gives back.
        let group_address = Rc::into_raw(group.clone()).expose_provenance() as u64;
        let (block, _) = allocate_fields(1 + group.captures.len(), group_address, field);
        let callable = if group.takes_values { IS_CALLABLE } else { 0 };
        Self::owning(make_tag(Kind::Closure, HAS_CODE | callable, index), block)
    }

    /// The value inside an [`Activation`].
    pub(super) fn activation_block(
        run: u32,
        code: &Rc<ItemCode>,
        imports: &[Self],
    ) -> Self {
        let field = |index: usize| match index {
            0 => Self::boxed(code.clone(), HAS_CODE, 0, 0),
            _ => imports[index - 1].clone(),
        };
        let (block, _) = allocate_fields(1 + imports.len(), run.into(), field);
        Self::owning(make_tag(Kind::Instance, HAS_CODE, 0), block)
    }

    /// A string that joins `parts`, which have `char_count` characters in all.
    pub(super) fn string_block(parts: &[&str], char_count: usize) -> Self {
        let len = parts.iter().map(|part| part.len()).sum();
        let block = allocate(len, len, char_count as u64);
        // SAFETY: the block has room for `len` bytes after its header.
        unsafe {
            let mut end = block.add(1).cast::<u8>();
            for part in parts {
                ptr::copy_nonoverlapping(part.as_ptr(), end, part.len());
                end = end.add(part.len());
            }
        }
        Self::owning(make_tag(Kind::String, 0, 0), block)
    }

    /// A block that holds a Rust value, which owns `outside` bytes elsewhere.
    pub(super) fn boxed<T: Boxed>(
        content: T,
        flags: u64,
        detail: u32,
        outside: usize,
    ) -> Self {
        const { assert!(align_of::<T>() <= align_of::<Header>()) };
        let block = allocate(size_of::<T>(), outside, 0);
        memory::charge(outside);
        // SAFETY: the block has room for a `T` after its header, aligned as
        // asserted above.
        unsafe { block.add(1).cast::<T>().write(content) };
        Self::owning(make_tag(T::KIND, flags, detail), block)
    }

    /// Turns a tuple into a constructor's value or back, keeping the block.
    #[inline(always)]
    pub(super) fn viewed_as(mut self, kind: Kind, detail: u32) -> Self {
        assert!(matches!(self.kind(), Kind::Tuple | Kind::Variant));
        assert!(matches!(kind, Kind::Tuple | Kind::Variant));
        self.tag = make_tag(kind, self.tag & INHERITED, detail);
        self
    }

    /// The closure of another function in this closure's group.
    #[inline(always)]
    pub(crate) fn sibling(&self, index: u32) -> Self {
        assert!(self.kind() == Kind::Closure);
        let mut sibling = self.clone();
        sibling.tag = make_tag(Kind::Closure, self.tag & (HAS_CODE | IS_CALLABLE), index);
        sibling
    }

    /// Moves a block out and leaves no value behind, or copies a scalar.
    ///
    /// `mem::take` would read both words at once, which stalls the processor
    /// when they have just been written one by one.
    #[inline(always)]
    pub(crate) fn take(&mut self) -> Self {
        // SAFETY: the pointer comes from a reference. The read is volatile only
        // to keep it apart from that of the tag.
        let bits = unsafe { ptr::read_volatile(&self.bits) };
        let taken = Self::from_words(self.tag, bits);
        if self.has(COUNTED) {
            self.tag = make_tag(Kind::Vacant, 0, 0);
        }
        taken
    }

    /// The value that owns the first count of a new block.
    #[inline(always)]
    fn owning(tag: u64, block: *mut Header) -> Self {
        Self::from_words(tag, block.expose_provenance() as u64)
    }

    #[inline(always)]
    const fn from_words(tag: u64, bits: u64) -> Self {
        Self { tag, bits, not_send: PhantomData }
    }
}

/// Reading values.
impl Value {
    /// What sort of value this is.
    #[inline(always)]
    pub fn kind(&self) -> Kind {
        // SAFETY: the low byte of a tag is always written from a `Kind`.
        unsafe { std::mem::transmute::<u8, Kind>(self.tag as u8) }
    }

    /// The name, labels or index in the tag, in its raw form.
    #[inline(always)]
    pub(crate) fn detail(&self) -> u32 {
        (self.tag >> DETAIL_SHIFT) as u32
    }

    /// The content of a scalar.
    #[inline(always)]
    pub(super) fn bits(&self) -> u64 {
        self.bits
    }

    /// Whether the tag has any of these flags.
    #[inline(always)]
    pub(super) fn has(&self, flags: u64) -> bool {
        self.tag & flags != 0
    }

    /// A key for this very value, which holds for as long as the value lives.
    #[doc(hidden)]
    #[inline(always)]
    pub fn identity(&self) -> Identity {
        Identity { tag: self.tag, bits: self.bits }
    }

    /// Whether another value points to the same block, so that a walk over a
    /// graph of values may meet it again.
    #[doc(hidden)]
    #[inline]
    pub fn is_shared(&self) -> bool {
        self.header().is_some_and(|header| header.count.get() > 1)
    }

    /// The fields of a tuple, or whatever else the block holds as values. A
    /// value of any other kind has none.
    #[inline(always)]
    pub fn fields(&self) -> &[Self] {
        if !self.has_fields() {
            return &[];
        }
        let block = self.block();
        // SAFETY: `allocate_fields` wrote `len` values after the header, and
        // they never change.
        unsafe { slice::from_raw_parts(block.add(1).cast(), (*block).len as usize) }
    }

    /// Reads a `String`.
    #[inline]
    pub fn as_str(&self) -> Option<&str> {
        if self.kind() != Kind::String {
            return None;
        }
        let block = self.block();
        // SAFETY: `string_block` wrote `len` bytes of whole strings after the
        // header.
        unsafe {
            let bytes = slice::from_raw_parts(block.add(1).cast(), (*block).len as usize);
            Some(str::from_utf8_unchecked(bytes))
        }
    }

    /// The Rust value in the block, if it is a `T`.
    #[inline]
    pub(super) fn boxed_content<T: Boxed>(&self) -> Option<&T> {
        // SAFETY: only `boxed` makes a value of this kind, and it wrote a `T`.
        (self.kind() == T::KIND).then(|| unsafe { &*self.block().add(1).cast() })
    }

    /// The group of a closure.
    #[inline(always)]
    pub(super) fn group(&self) -> Option<&Group> {
        if self.kind() != Kind::Closure {
            return None;
        }
        // SAFETY: a closure's block owns a count of the group whose address is
        // in `extra`, and `set_certificate` leaves closures alone.
        unsafe {
            let address = (*self.block()).extra.get() as usize;
            Some(&*ptr::with_exposed_provenance(address))
        }
    }

    /// The activation of a value that is known to be a closure.
    #[inline(always)]
    pub(crate) fn activation(&self) -> &Activation {
        let first = ptr::from_ref(&self.fields()[0]);
        // SAFETY: `Activation` is a transparent wrapper of a value, and its
        // methods are safe whichever value that is.
        unsafe { &*first.cast::<Activation>() }
    }

    /// The spare word of the block, or 0 for a scalar. See [`Header::extra`].
    #[inline]
    pub(super) fn extra(&self) -> u64 {
        self.header().map_or(0, |header| header.extra.get())
    }

    /// Stores a certificate in a block of data. Other values ignore it, since
    /// their spare word is in use.
    #[inline]
    pub(super) fn set_certificate(&self, certificate: u64) {
        let is_data = matches!(self.kind(), Kind::Tuple | Kind::Cons | Kind::Variant);
        if is_data && let Some(header) = self.header() {
            header.extra.set(certificate);
        }
    }

    #[inline(always)]
    fn has_fields(&self) -> bool {
        // These kinds are declared in a row, so this is one comparison.
        matches!(
            self.kind(),
            Kind::Tuple | Kind::Cons | Kind::Variant | Kind::Closure | Kind::Instance
        )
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

    /// Gives up this value's count, and says whether it was the last.
    #[inline(always)]
    fn release(&self) -> bool {
        let Some(header) = self.header() else { return false };
        let count = header.count.get() - 1;
        header.count.set(count);
        count == 0
    }
}

impl Clone for Value {
    #[inline(always)]
    fn clone(&self) -> Self {
        if let Some(header) = self.header() {
            let count = header.count.get().wrapping_add(1);
            header.count.set(count);

            // A count that wrapped would free the block while it is in use. It
            // takes 64 GiB of copies, or leaking them, so do as `Rc` does.
            if count == 0 {
                std::process::abort();
            }
        }
        Self::from_words(self.tag, self.bits)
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

/// The layout of a block with `content` bytes after its header. With 64-bit
/// addresses the check cannot fail, since a block's length fits in 32 bits.
#[inline(always)]
fn layout(content: usize) -> Layout {
    let size = content.saturating_add(size_of::<Header>());
    Layout::from_size_align(size, align_of::<Header>()).expect("a block fits in memory")
}

/// A block with a count of one, whose `content` bytes are yet to be written.
#[inline(always)]
fn allocate(content: usize, len: usize, extra: u64) -> *mut Header {
    let len = u32::try_from(len).expect("memory is reserved before a large allocation");
    let layout = layout(content);
    memory::charge(layout.size());
    // SAFETY: the size is not zero, and the block is written only once it is
    // known not to be null.
    unsafe {
        let block = alloc(layout).cast::<Header>();
        if block.is_null() {
            handle_alloc_error(layout);
        }
        block.write(Header { count: Cell::new(1), len, extra: Cell::new(extra) });
        block
    }
}

/// A block of `len` fields, and the flags that it inherits from them. A panic
/// in `field` leaks the block.
#[inline(always)]
fn allocate_fields(
    len: usize,
    extra: u64,
    mut field: impl FnMut(usize) -> Value,
) -> (*mut Header, u64) {
    let block = allocate(len.saturating_mul(size_of::<Value>()), len, extra);
    let mut flags = 0;
    for index in 0..len {
        let value = field(index);
        flags |= value.tag;
        // SAFETY: the block has room for `len` values after its header.
        unsafe { block.add(1).cast::<Value>().add(index).write(value) };
    }
    (block, flags & INHERITED)
}

/// Frees a block, and all that only it kept alive. A list may have millions of
/// elements, so this loops where a `Drop` would recurse.
///
/// # Safety
/// The words are those of a counted value whose count has just reached zero.
#[inline(never)]
unsafe fn free(tag: u64, bits: u64) {
    let mut dead = ManuallyDrop::new(Value::from_words(tag, bits));
    let mut waiting = DeadValues::new();
    loop {
        // SAFETY: `dead` is this function's argument, or else a value that
        // `retire` saw reach a count of zero.
        unsafe { free_one(&dead, &mut waiting) };
        let Some(next) = waiting.pop() else { return };
        dead = next;
    }
}

/// Values whose counts have reached zero, and whose blocks are yet to be freed.
/// Along a list only one or two wait at a time, which then takes no allocation.
type DeadValues = SmallVec<[ManuallyDrop<Value>; 8]>;

/// Frees one block, and adds the parts that only it kept alive to `waiting`.
///
/// # Safety
/// `dead` is counted, its count is zero, and nothing uses it again.
#[inline(always)]
unsafe fn free_one(dead: &Value, waiting: &mut DeadValues) {
    let block = dead.block();
    // SAFETY: no value points to the block any more, so its content is moved
    // out exactly once, as the type that its kind stands for.
    unsafe {
        match dead.kind() {
            _ if dead.has_fields() => {
                let fields = dead.fields();
                let content = size_of_val(fields);
                for field in fields {
                    retire(ptr::read(field), waiting);
                }
                if dead.kind() == Kind::Closure {
                    let group = ptr::with_exposed_provenance(dead.extra() as usize);
                    drop(Rc::<Group>::from_raw(group));
                }
                deallocate(block, content);
            }
            Kind::Cell => {
                let StuckOp { site, operands, .. } = unbox(block);
                for operand in operands {
                    retire(operand, waiting);
                }
                retire(site.activation.0, waiting);
            }
            Kind::Guard => {
                let Guard { site, function, .. } = unbox(block);
                retire(function, waiting);
                retire(site.activation.0, waiting);
            }
            Kind::Big => drop(unbox::<IBig>(block)),
            Kind::Code => drop(unbox::<Rc<ItemCode>>(block)),
            Kind::Types => drop(unbox::<Vec<Type>>(block)),
            Kind::String => deallocate(block, (*block).len as usize),
            _ => unreachable!("the value has no block"),
        }
    }
}

/// Gives up a dead block's count of one of its parts. If that was the last, the
/// part is dead too, and waits for its turn.
#[inline(always)]
fn retire(part: Value, waiting: &mut DeadValues) {
    let part = ManuallyDrop::new(part);
    if part.release() {
        waiting.push(part);
    }
}

/// Moves the Rust value out of a block, and frees the block.
///
/// # Safety
/// The block holds a `T`, and nothing uses the block again.
unsafe fn unbox<T>(block: *mut Header) -> T {
    // SAFETY: this function's own conditions.
    unsafe {
        let content = block.add(1).cast::<T>().read();
        memory::refund((*block).len as usize);
        deallocate(block, size_of::<T>());
        content
    }
}

/// Gives a block back to the allocator.
///
/// # Safety
/// The block was allocated for `content` bytes, and nothing uses it again.
#[inline(always)]
unsafe fn deallocate(block: *mut Header, content: usize) {
    let layout = layout(content);
    memory::refund(layout.size());
    // SAFETY: this function's own conditions.
    unsafe { dealloc(block.cast(), layout) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dropping_a_long_list_gives_all_its_memory_back() {
        let before = memory::used();
        let list = Value::list((0..1_000_000).map(|_| Value::string("element")));
        assert!(memory::used() > before);
        drop(list);
        assert_eq!(memory::used(), before);
    }

    /// An abort ends the whole process, so the test runs itself in a child.
    #[test]
    #[cfg(unix)]
    fn a_count_aborts_rather_than_wraps() {
        use std::{env, os::unix::process::ExitStatusExt, process::Command};

        const STARTING_COUNT: &str = "FILBERT_TEST_STARTING_COUNT";
        const SIGABRT: i32 = 6;

        if let Ok(count) = env::var(STARTING_COUNT) {
            let value = Value::string("shared");
            value.header().unwrap().count.set(count.parse().unwrap());
            std::mem::forget(value.clone());
            std::mem::forget(value);
            return;
        }

        let clone_at = |count: u32| {
            let mut child = Command::new(env::current_exe().unwrap());
            child.arg("a_count_aborts_rather_than_wraps");
            child.env(STARTING_COUNT, count.to_string());
            child.current_dir(env::temp_dir());
            child.output().unwrap().status
        };
        assert!(clone_at(u32::MAX - 1).success());
        assert_eq!(clone_at(u32::MAX).signal(), Some(SIGABRT));
    }
}
