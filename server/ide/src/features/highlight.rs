//! Semantic tokens: what each word is, now that names are resolved.
//!
//! The kind of a token decides its class, unless it is a name. A name is
//! classed by what it refers to, so that in `Shapes.area(Dot)` a module, a
//! function and a constructor can each have a colour.

use filbert_statics::{Definition, DefinitionKind, Namespace, Target, Type, TypeKind};
use filbert_syntax::{
    TextRange, TextSize, TokenKind,
    ast::{ExprKind, Item, PatKind, TyKind},
};
use rustc_hash::FxHashMap;

use crate::document::{Analysis, Resolver};

/// The symbols that are no operators, and are left in the plain colour.
const PUNCTUATION: &str = "()[]{},;.";

/// What a token is, for the purpose of colouring it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// A keyword, or a constant such as `true`.
    Keyword,
    /// A comment, with its `#` marks.
    Comment,
    /// A string literal.
    String,
    /// A number literal.
    Number,
    /// A symbol other than a bracket, a comma, a semicolon or a dot.
    Operator,
    /// A variable that is not known to be a function or a module.
    Variable,
    /// A variable whose type is an arrow or is polymorphic.
    Function,
    /// The name of a module.
    Module,
    /// The name of a variant of a sum type.
    Constructor,
    /// The name of a type.
    Type,
    /// A variable that stands for a type.
    TypeVariable,
    /// The label of a field of a tuple.
    Label,
    /// The name of a projector, such as `^^probe`.
    Projector,
    /// An empty hole, or a bracket of a non-empty one.
    Hole,
}

/// A token to be coloured, or one line of it.
#[derive(Clone, Copy, Debug)]
pub struct Highlight {
    /// The part of the text, which never spans a line break.
    pub range: TextRange,
    /// What the token is.
    pub class: Class,
    /// Whether it is a name at the place that defines it.
    pub is_definition: bool,
    /// Whether it is the name of a built-in value or constructor.
    pub is_builtin: bool,
}

/// The highlights of the tokens in a range, in order.
pub fn highlight(analysis: &Analysis, range: TextRange) -> Vec<Highlight> {
    let names = classify_names(analysis, range);
    let mut all = Vec::new();
    for token in analysis.program.file.tokens(range) {
        let text = &analysis.text()[token.range];
        let name = names.get(&token.range.start());
        let class = match token.kind {
            // A name that the tree has in no other role is a label.
            TokenKind::Name => name.map_or(Class::Label, |name| name.class),
            TokenKind::Label => Class::Label,
            TokenKind::Keyword | TokenKind::Constant => Class::Keyword,
            TokenKind::Number => Class::Number,
            TokenKind::String => Class::String,
            TokenKind::Comment => Class::Comment,
            TokenKind::Projector => Class::Projector,
            TokenKind::Hole => Class::Hole,
            TokenKind::Symbol if matches!(text, "{!" | "!}") => Class::Hole,
            TokenKind::Symbol if !PUNCTUATION.contains(text) => Class::Operator,
            TokenKind::Symbol | TokenKind::Invalid => continue,
        };
        let occurrence = name.map(|name| name.occurrence);

        // Not every editor can colour a token that spans lines.
        all.extend(line_ranges(text, token.range.start()).map(|range| Highlight {
            range,
            class,
            is_definition: occurrence == Some(Occurrence::Definition),
            is_builtin: occurrence == Some(Occurrence::Builtin),
        }));
    }
    all
}

/// The range of each line that is not empty, in a text that begins at `start`.
fn line_ranges(text: &str, mut start: TextSize) -> impl Iterator<Item = TextRange> {
    let lines = text.split(['\n', '\r']).map(move |line| {
        let range = TextRange::at(start, TextSize::of(line));
        start = range.end() + TextSize::of('\n');
        range
    });
    lines.filter(|range| !range.is_empty())
}

/// What is known of one occurrence of a name.
struct ClassifiedName {
    class: Class,
    occurrence: Occurrence,
}

#[derive(Clone, Copy, PartialEq)]
enum Occurrence {
    /// The place that defines a name.
    Definition,
    /// A use of a built-in value or constructor.
    Builtin,
    Other,
}

/// The names of the items that a range touches, by the offset where each
/// starts.
fn classify_names(
    analysis: &Analysis,
    range: TextRange,
) -> FxHashMap<TextSize, ClassifiedName> {
    let program = &analysis.program;
    let resolver = Resolver::new(analysis);
    let mut names = FxHashMap::default();
    for index in program.item_at(range.start())..=program.item_at(range.end()) {
        let item = &program.items[index];
        let mut classify = |range: TextRange, class, occurrence| {
            names
                .insert(range.start() + item.start, ClassifiedName { class, occurrence });
        };

        // Each of the three passes knows more than the one before, and
        // overrules it. The syntax alone gives a class even to a name that is
        // unbound.
        for_each_name(&item.checked.syntax, |range, class| {
            classify(range, class, Occurrence::Other)
        });

        for reference in &item.checked.references {
            if let Some(target) = resolver.resolve(index, reference) {
                classify(
                    reference.range,
                    class_of_definition(target.definition),
                    Occurrence::Other,
                );
            } else if let Target::Builtin(id) = reference.target {
                classify(
                    reference.range,
                    class_of_value(program.builtins.ty(id)),
                    Occurrence::Builtin,
                );
            } else if reference.target == Target::Global
                && reference.namespace == Namespace::Constructor
            {
                // No item defines this constructor, so it is taken for one of
                // Filbert's own.
                classify(reference.range, Class::Constructor, Occurrence::Builtin);
            }
        }

        for definition in item.checked.definitions.values() {
            classify(
                definition.range,
                class_of_definition(definition),
                Occurrence::Definition,
            );
        }
    }
    names
}

/// Visits each name in an item, with the class that its syntax implies.
fn for_each_name(syntax: &Item, mut visit: impl FnMut(TextRange, Class)) {
    for expr in syntax.exprs.values() {
        match expr.kind {
            ExprKind::Var(_) => visit(expr.range, Class::Variable),
            ExprKind::Constructor(_) => visit(expr.range, Class::Constructor),
            _ => {}
        }
    }
    for pat in syntax.pats.values() {
        match pat.kind {
            PatKind::Wildcard | PatKind::Var(_) => visit(pat.range, Class::Variable),
            PatKind::Constructor(_) => visit(pat.range, Class::Constructor),
            _ => {}
        }
    }
    for ty in syntax.tys.values() {
        if let TyKind::Name(_) = ty.kind {
            visit(ty.range, Class::Type);
        }
    }
}

/// The class of the name that a definition binds.
pub(super) fn class_of_definition(definition: &Definition) -> Class {
    let is_module = || definition.shape.is_some() || definition.name.is_capitalized();
    match definition.kind {
        DefinitionKind::Variable(_) if is_module() => Class::Module,
        DefinitionKind::Variable(_) => class_of_value(&definition.ty),
        DefinitionKind::Constructor => Class::Constructor,
        DefinitionKind::Alias => Class::Type,
        DefinitionKind::TypeVariable => Class::TypeVariable,
    }
}

/// The class of a variable that has a given type.
fn class_of_value(ty: &Type) -> Class {
    match ty.kind() {
        TypeKind::Arrow(..) | TypeKind::Poly(..) => Class::Function,
        _ => Class::Variable,
    }
}
