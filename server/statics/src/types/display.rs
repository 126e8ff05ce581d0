//! Types as source text, cut to a length.

use std::fmt;

use filbert_syntax::{Name, spell_label};

use super::{Type, TypeKind};

/// Past this many bytes, the rest of a type is `…`.
const LONGEST: usize = 1000;

/// What may stand without brackets, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Quantifier,
    Arrow,
    Sum,
}

#[derive(Default)]
struct Printer {
    out: String,
    binders: Vec<Name>,
    /// Bounds the recursion where a deep type has printed nothing yet.
    depth: usize,
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut printer = Printer::default();
        if printer.ty(self, Level::Quantifier).is_none() {
            printer.out.push('…');
        }
        f.pad(&printer.out)
    }
}

impl fmt::Debug for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Printer {
    fn put(&mut self, text: &str) -> Option<()> {
        (self.out.len() < LONGEST && self.depth < LONGEST / 4)
            .then(|| self.out.push_str(text))
    }

    fn ty(&mut self, ty: &Type, loosest: Level) -> Option<()> {
        if let Some(alias) = ty.alias() {
            return self.put(alias.as_str());
        }
        let needs_brackets = match ty.kind() {
            TypeKind::Rec(..) | TypeKind::Poly(..) => loosest > Level::Quantifier,
            TypeKind::Arrow(..) => loosest > Level::Arrow,
            TypeKind::Sum { variants, open } => {
                variants.len() + usize::from(*open) == 1 && loosest > Level::Quantifier
            }
            _ => false,
        };
        self.depth += 1;
        self.put(if needs_brackets { "(" } else { "" })?;
        self.kind(ty.kind())?;
        self.depth -= 1;
        self.put(if needs_brackets { ")" } else { "" })
    }

    fn kind(&mut self, kind: &TypeKind) -> Option<()> {
        match kind {
            TypeKind::Unknown | TypeKind::Open => self.put("?"),
            TypeKind::Number(number) => self.put(&format!("{number:?}")),
            TypeKind::Bool => self.put("Bool"),
            TypeKind::String => self.put("String"),
            TypeKind::List(element) => {
                self.put("[")?;
                self.ty(element, Level::Quantifier)?;
                self.put("]")
            }
            TypeKind::Arrow(parameter, result) => {
                self.ty(parameter, Level::Sum)?;
                self.put(" -> ")?;
                self.ty(result, Level::Arrow)
            }
            TypeKind::Tuple(labels, fields) => {
                self.put("(")?;
                for (index, (label, field)) in labels.iter().zip(fields).enumerate() {
                    self.put(if index == 0 { "" } else { ", " })?;
                    match label {
                        Some(label) => self.put(&format!("{}=", spell_label(label)))?,
                        None if fields.len() == 1 => self.put("_=")?,
                        None => {}
                    }
                    self.ty(field, Level::Quantifier)?;
                }
                self.put(")")
            }
            TypeKind::Sum { variants, open: false } if variants.is_empty() => {
                self.put("Void")
            }
            TypeKind::Sum { variants, open } => {
                let is_lone = variants.len() + usize::from(*open) == 1;
                let mut separator = if is_lone { "+ " } else { "" };
                for variant in variants {
                    self.put(separator)?;
                    self.put(variant.name.as_str())?;
                    variant
                        .payload
                        .iter()
                        .try_for_each(|payload| self.payload(payload))?;
                    separator = " + ";
                }
                if *open { self.put(&format!("{separator}?")) } else { Some(()) }
            }
            TypeKind::Rec(name, body) | TypeKind::Poly(name, body) => {
                let keyword =
                    if matches!(kind, TypeKind::Rec(..)) { "rec" } else { "poly" };
                self.put(&format!("{keyword} {name} -> "))?;
                self.binders.push(*name);
                self.ty(body, Level::Quantifier)?;
                self.binders.pop().map(drop)
            }
            TypeKind::Bound(index) => {
                let name = self.binders.iter().rev().nth(*index as usize);
                self.put(name.map_or("?", |name| name.as_str()))
            }
            TypeKind::Param { name, .. } => self.put(name.as_str()),
        }
    }

    /// A tuple's own brackets serve as the constructor's.
    fn payload(&mut self, payload: &Type) -> Option<()> {
        if payload.alias().is_none() && matches!(payload.kind(), TypeKind::Tuple(..)) {
            return self.ty(payload, Level::Quantifier);
        }
        self.put("(")?;
        self.ty(payload, Level::Quantifier)?;
        self.put(")")
    }
}
