//! Collects printed text up to a limit, and adds brackets and commas.
//!
//! Every write gives a [`Printed`]. The first one that does not fit gives an
//! error, and `?` carries that out of the whole walk. The text then gets its
//! closing `…`.

use std::ops::Range;

use filbert_statics::{Labels, Type, TypeNames};
use filbert_syntax::{Level, Name, deeper, quote_label};

use super::namesakes::{Namesakes, numbered_name};
use crate::value::{Closure, StuckId};

/// The bytes that one level of nesting is taken to add to the text, as a pair
/// of brackets does. Only a prefix operator, as in `--?`, adds fewer.
const BYTES_PER_LEVEL: usize = 2;

/// Gives a hole instance its label, such as `1:2`, if it has one.
pub type Labeler<'a> = &'a dyn Fn(StuckId) -> Option<String>;

/// A range of bytes in printed text, and the hole instance that it shows.
pub type InstanceLink = (Range<usize>, StuckId);

/// Whether a part was printed in full, so that printing may go on.
pub(super) type Printed = Result<(), CutShort>;

/// The text ends here, with the rest left out.
pub(super) struct CutShort;

/// The text that has been printed so far.
pub(super) struct Writer<'a> {
    text: String,
    /// The most bytes that the text may have, apart from the closing `…`.
    limit: usize,
    /// How many values enclose the one that is being printed.
    depth: usize,
    /// Without a labeler, hole instances get neither labels nor links.
    labeler: Option<Labeler<'a>>,
    links: Vec<InstanceLink>,
    /// The functions in the text, unless they need not be told apart.
    namesakes: Option<Namesakes>,
    /// The aliases in the text.
    type_names: TypeNames,
}

impl<'a> Writer<'a> {
    /// The text that `print` writes, cut at `limit` bytes.
    pub fn plain_text(limit: usize, print: impl FnOnce(&mut Self) -> Printed) -> String {
        Self::run(limit, None, print).text
    }

    /// As [`plain_text`](Self::plain_text), but functions of one name print
    /// alike. So it never looks inside a function.
    pub fn rough_text(limit: usize, print: impl FnOnce(&mut Self) -> Printed) -> String {
        Self::plain_text(limit, |writer| {
            writer.namesakes = None;
            print(writer)
        })
    }

    /// The text that `print` writes, cut at `limit` bytes, with labels on its
    /// hole instances and a link for each.
    pub fn linked_text(
        limit: usize,
        labeler: Labeler<'a>,
        print: impl FnOnce(&mut Self) -> Printed,
    ) -> (String, Vec<InstanceLink>) {
        let writer = Self::run(limit, Some(labeler), print);
        (writer.text, writer.links)
    }

    fn run(
        limit: usize,
        labeler: Option<Labeler<'a>>,
        print: impl FnOnce(&mut Self) -> Printed,
    ) -> Self {
        let mut writer = Self {
            text: String::new(),
            limit,
            depth: 0,
            labeler,
            links: Vec::new(),
            namesakes: Some(Namesakes::default()),
            type_names: TypeNames::default(),
        };
        if print(&mut writer).is_err() {
            writer.text.push('…');
        }
        writer
    }

    /// The most bytes that will be shown.
    pub fn limit(&self) -> usize {
        self.limit
    }

    /// A function's name, numbered if another function in the text has it too.
    pub fn name_function(&mut self, name: Name, function: &Closure) -> String {
        let namesakes = self.namesakes.as_mut();
        let index = namesakes.map_or(0, |namesakes| namesakes.claim(name, function));
        numbered_name(name, index)
    }

    /// A type, without any alias that means something else in the text.
    pub fn name_type(&self, ty: &Type) -> Type {
        self.type_names.claim(ty)
    }

    /// How many more bytes fit.
    pub fn room(&self) -> usize {
        self.limit.saturating_sub(self.text.len())
    }

    /// Appends as many whole characters of `text` as fit.
    pub fn write(&mut self, text: &str) -> Printed {
        let fitting = text.floor_char_boundary(self.room());
        self.text.push_str(&text[..fitting]);
        if fitting == text.len() { Ok(()) } else { Err(CutShort) }
    }

    /// The label of a hole instance. It is empty if there is none.
    pub fn instance_label(&self, instance: StuckId) -> String {
        self.labeler.and_then(|labeler| labeler(instance)).unwrap_or_default()
    }

    /// Links what `print` writes to a hole instance, if all of it fits.
    pub fn linked_to(
        &mut self,
        instance: StuckId,
        print: impl FnOnce(&mut Self) -> Printed,
    ) -> Printed {
        let start = self.text.len();
        print(self)?;
        if self.labeler.is_some() {
            self.links.push((start..self.text.len(), instance));
        }
        Ok(())
    }

    /// Prints a value one level further in, or `…` if that is too deep to show.
    ///
    /// The limit on the text does not bound the depth by itself. In
    /// `? + 1 + 1 + …`, the walk reaches the hole before it writes anything.
    pub fn nested(&mut self, print: impl FnOnce(&mut Self) -> Printed) -> Printed {
        if self.depth > self.limit / BYTES_PER_LEVEL {
            return self.write("…");
        }
        self.depth += 1;
        let printed = deeper(|| print(self));
        self.depth -= 1;
        printed
    }

    /// Prints a form that binds at `level`, in brackets if that is looser than
    /// `loosest`.
    pub fn at_level(
        &mut self,
        level: Level,
        loosest: Level,
        print: impl FnOnce(&mut Self) -> Printed,
    ) -> Printed {
        if level < loosest { self.bracketed(print) } else { print(self) }
    }

    /// Puts round brackets around what `print` writes.
    pub fn bracketed(&mut self, print: impl FnOnce(&mut Self) -> Printed) -> Printed {
        self.write("(")?;
        print(self)?;
        self.write(")")
    }

    /// Prints `[a, b, c]`, with `print` for each element.
    pub fn list<T>(
        &mut self,
        elements: impl IntoIterator<Item = T>,
        print: impl FnMut(&mut Self, T) -> Printed,
    ) -> Printed {
        self.write("[")?;
        self.with_commas(elements, print)?;
        self.write("]")
    }

    /// Prints `(a, name=b)`, with `print` for what each field holds.
    pub fn tuple<T>(
        &mut self,
        labels: Labels,
        fields: impl IntoIterator<Item = T>,
        mut print: impl FnMut(&mut Self, T) -> Printed,
    ) -> Printed {
        self.write("(")?;
        self.with_commas(labels.iter().zip(fields), |writer, (label, field)| {
            match label {
                Some(label) => writer.write(&format!("{}=", quote_label(label)))?,
                // `(1)` would read as the number, not as a tuple of one.
                None if labels.width() == 1 => writer.write("_=")?,
                None => {}
            }
            print(writer, field)
        })?;
        self.write(")")
    }

    pub fn with_commas<T>(
        &mut self,
        parts: impl IntoIterator<Item = T>,
        mut print: impl FnMut(&mut Self, T) -> Printed,
    ) -> Printed {
        for (index, part) in parts.into_iter().enumerate() {
            if index > 0 {
                self.write(", ")?;
            }
            print(self, part)?;
        }
        Ok(())
    }
}
