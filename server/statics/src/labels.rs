//! The interned layout of a tuple: its width, and the label of each field.

use std::{
    fmt,
    sync::{LazyLock, Mutex, PoisonError},
};

use filbert_syntax::Name;
use rustc_hash::FxHashMap;

type Layout = &'static [Option<Name>];

/// Marks a layout that has a label. The others are just their width, and need no table.
const LABELED: u32 = 1 << 31;

/// Read without a lock, since running code looks up labels in it.
static LAYOUTS: boxcar::Vec<Layout> = boxcar::Vec::new();
static IDS: LazyLock<Mutex<FxHashMap<Layout, Labels>>> = LazyLock::new(Mutex::default);

/// A tuple's labels in order. It fits in a run-time value's tag and compares in one instruction.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Labels(u32);

impl Labels {
    pub fn new(labels: &[Option<Name>]) -> Self {
        if labels.iter().all(Option::is_none) {
            return Self::plain(labels.len());
        }
        let mut ids = IDS.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&id) = ids.get(labels) {
            return id;
        }
        let layout: Layout = Vec::leak(labels.to_vec());
        let id = Self(LAYOUTS.push(layout) as u32 | LABELED);
        ids.insert(layout, id);
        id
    }

    /// The layout of `width` fields without labels.
    pub const fn plain(width: usize) -> Self {
        Self(width as u32)
    }

    pub fn is_plain(self) -> bool {
        self.0 & LABELED == 0
    }

    pub fn width(self) -> usize {
        self.layout().map_or(self.0 as usize, <[_]>::len)
    }

    pub fn iter(
        self,
    ) -> impl ExactSizeIterator<Item = Option<Name>> + DoubleEndedIterator {
        let layout = self.layout();
        (0..self.width()).map(move |index| layout.and_then(|layout| layout[index]))
    }

    /// The index of the field called `label`, if there is exactly one.
    #[inline]
    pub fn position(self, label: Name) -> Option<usize> {
        let layout = self.layout()?;
        let index = layout.iter().position(|&field| field == Some(label))?;
        (!layout[index + 1..].contains(&Some(label))).then_some(index)
    }

    /// Whether a tuple of unknown type with the labels `found` passes for one with these.
    /// It may have labels that are not asked for, but may not lack one.
    pub fn admits(self, found: Self) -> bool {
        self == found
            || self.width() == found.width()
                && self
                    .iter()
                    .zip(found.iter())
                    .all(|(want, have)| want.is_none() || want == have)
    }

    pub const fn to_raw(self) -> u32 {
        self.0
    }

    /// The inverse of [`Labels::to_raw`].
    pub const fn from_raw(raw: u32) -> Self {
        Self(raw)
    }

    #[inline]
    fn layout(self) -> Option<Layout> {
        (!self.is_plain()).then(|| LAYOUTS[(self.0 & !LABELED) as usize])
    }
}

impl fmt::Debug for Labels {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}
