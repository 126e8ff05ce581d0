//! Prints a type as source text, such as `(Int -> Bool) -> [Int]`.
//!
//! A type may be exponentially larger than the program that it comes from, so
//! the text is cut off with `…` at a fixed length.

use std::fmt;

use filbert_syntax::{Name, quote_label};

use super::{Type, TypeKind, Variant};
use crate::labels::Labels;

/// Printing stops once the text has this many bytes, which is more than anyone
/// reads in a message or a hover.
pub(super) const MAX_BYTES: usize = 1000;

/// Printing stops at this depth of nesting, which keeps the recursion shallow
/// enough to need no stack guard.
const MAX_DEPTH: usize = 250;

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut printer = TypePrinter::default();
        if let Err(CutOff) = printer.ty(self, TypePosition::Anywhere) {
            printer.text.push('…');
        }
        f.pad(&printer.text)
    }
}

impl fmt::Debug for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Where a type stands in a larger one, which decides if it needs brackets.
#[derive(Clone, Copy, PartialEq)]
enum TypePosition {
    /// At the top, between brackets or commas, or as the body of a binder.
    Anywhere,
    /// Before `->`.
    Parameter,
    /// After `->`.
    Result,
}

/// The text reached [`MAX_BYTES`] or [`MAX_DEPTH`], so printing has stopped.
struct CutOff;

#[derive(Default)]
struct TypePrinter {
    text: String,
    /// The variables of the enclosing `rec` and `poly` types, outermost first.
    binders: Vec<Name>,
    /// How many types enclose the one that is being printed.
    depth: usize,
}

impl TypePrinter {
    fn ty(&mut self, ty: &Type, position: TypePosition) -> Result<(), CutOff> {
        if let Some(alias) = ty.alias() {
            return self.write(alias.as_str());
        }
        let has_brackets = needs_brackets(ty.kind(), position);

        self.depth += 1;
        self.check_limits()?;
        if has_brackets {
            self.write("(")?;
        }
        self.kind(ty.kind())?;

        self.depth -= 1;
        self.check_limits()?;
        if has_brackets {
            self.write(")")?;
        }
        Ok(())
    }

    fn kind(&mut self, kind: &TypeKind) -> Result<(), CutOff> {
        match kind {
            TypeKind::Unknown | TypeKind::Open => self.write("?"),
            TypeKind::Number(number) => self.write(&format!("{number:?}")),
            TypeKind::Bool => self.write("Bool"),
            TypeKind::String => self.write("String"),
            TypeKind::List(element) => self.between("[", element, "]"),
            TypeKind::Arrow(parameter, result) => {
                self.ty(parameter, TypePosition::Parameter)?;
                self.write(" -> ")?;
                self.ty(result, TypePosition::Result)
            }
            TypeKind::Tuple(labels, fields) => self.tuple(*labels, fields),
            TypeKind::Sum { variants, open: false } if variants.is_empty() => {
                self.write("Void")
            }
            TypeKind::Sum { variants, open } => {
                let mut separator = if is_lone_variant(kind) { "+ " } else { "" };
                for variant in variants {
                    self.write(separator)?;
                    self.variant(variant)?;
                    separator = " + ";
                }
                if *open {
                    self.write(&format!("{separator}?"))?;
                }
                Ok(())
            }
            TypeKind::Rec(name, body) => self.binder("rec", *name, body),
            TypeKind::Poly(name, body) => self.binder("poly", *name, body),
            TypeKind::Bound(index) => {
                // There is no binder if a body is printed by itself.
                let binder = self.binders.iter().rev().nth(*index as usize);
                self.write(binder.map_or("?", |name| name.as_str()))
            }
            TypeKind::Param { name, .. } => self.write(name.as_str()),
        }
    }

    fn tuple(&mut self, labels: Labels, fields: &[Type]) -> Result<(), CutOff> {
        self.write("(")?;
        let mut separator = "";
        for (label, field) in labels.iter().zip(fields) {
            self.write(separator)?;
            match label {
                Some(label) => self.write(&format!("{}=", quote_label(label)))?,
                // `(Int)` would read back as a plain `Int`.
                None if fields.len() == 1 => self.write("_=")?,
                None => {}
            }
            self.ty(field, TypePosition::Anywhere)?;
            separator = ", ";
        }
        self.write(")")
    }

    fn variant(&mut self, variant: &Variant) -> Result<(), CutOff> {
        self.write(variant.name.as_str())?;
        let Some(payload) = &variant.payload else { return Ok(()) };

        // A tuple's own brackets serve the constructor: `C(A, B)`.
        if payload.alias().is_none() && matches!(payload.kind(), TypeKind::Tuple(..)) {
            self.ty(payload, TypePosition::Anywhere)
        } else {
            self.between("(", payload, ")")
        }
    }

    /// Prints `rec name -> body` or `poly name -> body`.
    fn binder(&mut self, keyword: &str, name: Name, body: &Type) -> Result<(), CutOff> {
        let name = self.harmless_name(name, body);
        self.write(&format!("{keyword} {name} -> "))?;
        self.binders.push(name);
        self.ty(body, TypePosition::Anywhere)?;
        self.binders.pop();
        Ok(())
    }

    /// The name for a binder, with primes if it would capture a name that
    /// `body` has from further out: `poly a -> poly a' -> a`.
    fn harmless_name(&self, mut name: Name, body: &Type) -> Name {
        let outer_name = |(part, depth): (Type, u32)| match *part.kind() {
            TypeKind::Bound(index) => {
                let distance = index.checked_sub(depth + 1)?;
                self.binders.iter().rev().nth(distance as usize).copied()
            }
            _ => part.shown_name(),
        };
        let taken: Vec<_> = body.shown_parts().filter_map(outer_name).collect();
        while taken.contains(&name) {
            name = Name::new(&format!("{name}'"));
        }
        name
    }

    fn between(&mut self, opener: &str, ty: &Type, closer: &str) -> Result<(), CutOff> {
        self.write(opener)?;
        self.ty(ty, TypePosition::Anywhere)?;
        self.write(closer)
    }

    fn write(&mut self, text: &str) -> Result<(), CutOff> {
        self.check_limits()?;
        self.text.push_str(text);
        Ok(())
    }

    fn check_limits(&self) -> Result<(), CutOff> {
        if self.text.len() >= MAX_BYTES || self.depth >= MAX_DEPTH {
            return Err(CutOff);
        }
        Ok(())
    }
}

fn needs_brackets(kind: &TypeKind, position: TypePosition) -> bool {
    // These forms begin with a prefix that binds more loosely than `->`.
    let has_prefix =
        matches!(kind, TypeKind::Rec(..) | TypeKind::Poly(..)) || is_lone_variant(kind);
    match position {
        TypePosition::Anywhere => false,
        TypePosition::Result => has_prefix,
        // An arrow groups to the right.
        TypePosition::Parameter => has_prefix || matches!(kind, TypeKind::Arrow(..)),
    }
}

/// Whether the type is a sum of one variant, which may be `?`. Such a sum needs
/// a leading plus, or `+ A` would read back as the alias `A`.
fn is_lone_variant(kind: &TypeKind) -> bool {
    match kind {
        TypeKind::Sum { variants, open: false } => variants.len() == 1,
        TypeKind::Sum { variants, open: true } => variants.is_empty(),
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{doubled, ty};

    #[test]
    fn a_type_prints_as_it_is_written() {
        let texts = [
            "(Int -> Nat) -> SInt -> Float",
            "[(Bool, name=String, `unit price`=?)]",
            "()",
            "(_=Int)",
            "Void",
            "+ A",
            "+ ?",
            "A + B(Int) + C(Int, Bool) + ?",
            "A + B -> C + D",
            "(+ A) -> (+ B)",
            "poly a -> poly b -> a -> b",
            "(poly a -> a) -> (rec b -> [b])",
        ];
        for text in texts {
            assert_eq!(ty(text).to_string(), text);
        }
    }

    #[test]
    fn needless_brackets_are_left_out() {
        assert_eq!(ty("((Int) -> (Int -> (Int)))").to_string(), "Int -> Int -> Int");
        assert_eq!(ty("A((Int, Int)) + B").to_string(), "A(Int, Int) + B");
    }

    #[test]
    fn an_alias_needs_no_brackets_and_lends_none() {
        let test = ty("Int -> Bool").named(Name::new("Test"));
        assert_eq!(Type::arrow(test, Type::int()).to_string(), "Test -> Int");

        let point = ty("(Int, Int)").named(Name::new("Point"));
        let variants = vec![Variant { name: Name::new("At"), payload: Some(point) }];
        let sum = Type::new(TypeKind::Sum { variants, open: false });
        assert_eq!(sum.to_string(), "+ At(Point)");
    }

    #[test]
    fn a_binder_captures_no_name() {
        let name = Name::new("a");
        let poly = |body| Type::new(TypeKind::Poly(name, body));
        let bound = |index| Type::new(TypeKind::Bound(index));

        let nested = poly(poly(Type::arrow(bound(0), bound(1))));
        assert_eq!(nested.to_string(), "poly a -> poly a' -> a' -> a");
        let free = poly(Type::arrow(bound(0), Type::param(0, name)));
        assert_eq!(free.to_string(), "poly a' -> a' -> a");
        assert_eq!(poly(poly(bound(0))).to_string(), "poly a -> poly a -> a");
    }

    #[test]
    fn a_huge_type_is_cut_off() {
        let text = doubled(Type::int(), 100).to_string();
        assert!(text.ends_with('…'));
        assert!((MAX_BYTES..MAX_BYTES + 10).contains(&text.len()), "{text}");
    }

    #[test]
    fn a_deep_type_is_cut_off() {
        let deep = (0..100_000).fold(Type::int(), |element, _| Type::list(element));
        assert_eq!(deep.to_string(), format!("{}…", "[".repeat(MAX_DEPTH - 1)));
    }
}
