//! Functions and their entries.

use filbert_statics::{
    Labels, Type, TypeKind,
    core::{PatternId, PatternKind, TermId, TermKind},
};

use super::{
    builder::{Builder, Given, Label, Own, Target},
    call::MAX_SPREAD,
    pattern::Subject,
};
use crate::{
    bytecode::{Address, Entries, EntryPair, Instruction, Note, Signature},
    facts::{Node, Variable, binders, free_variables, recursive_functions},
    value::{Function, Group, ItemCode, Thunk},
};

pub(super) fn compile_group(item: &ItemCode, term: TermId) -> Group {
    let (core, captures) = (&*item.core, item.facts.environment(term).clone());
    let builder = || Builder::new(item, &captures);
    let functions: Box<[_]> = match core[term].kind {
        TermKind::Fix(pattern, body)
            if let Some(members) = recursive_functions(core, pattern, body) =>
        {
            let siblings = (0..).zip(&members).map(|(index, member)| {
                (Variable::Local(member.0), Address::Sibling(index))
            });
            let compile = |(index, &(_, function))| {
                let mut builder = builder();
                builder.places.extend(siblings.clone());
                builder.siblings = members.len();
                builder.function(function, index)
            };
            (0..).zip(&members).map(compile).collect()
        }
        TermKind::Fix(pattern, body) => {
            let mut builder = builder();
            let lazy = binders(core, pattern).into_iter();
            builder.places.extend(
                lazy.map(|(_, local)| (Variable::Local(local), Address::Sibling(0))),
            );
            [builder.thunk(|builder| builder.term(body, Target::Return))].into()
        }
        _ => [builder().function(term, 0)].into(),
    };
    let tuple = match core[term].kind {
        TermKind::Fix(pattern, _)
            if let PatternKind::Tuple(labels, _) = core[pattern].kind
                && !functions[0].ty.is_unknown() =>
        {
            Some(labels)
        }
        _ => None,
    };
    let takes_values = functions
        .iter()
        .all(|function| matches!(function.ty.kind(), TypeKind::Arrow(..)));
    Group { term, captures, functions, tuple, takes_values }
}

pub(super) fn compile_thunk(item: &ItemCode, thunk: &Thunk) -> Group {
    let core = &*item.core;
    let (term, captures, given) = match *thunk {
        Thunk::Term { term, reused: ref kept, in_typfun } => {
            let free = if term == core.root {
                Vec::new()
            } else {
                free_variables(core, term, in_typfun)
            };
            (
                term,
                free.into(),
                kept.iter().copied().zip((0..).map(Given::Reuse)).collect(),
            )
        }
        Thunk::Branch(term) => {
            let mut lead = None;
            core[term]
                .kind
                .for_each_child(|child| lead = lead.or(Some((child, Given::Argument))));
            (term, item.facts.environment(term).clone(), lead.into_iter().collect())
        }
    };
    let mut builder = Builder::new(item, &captures);
    builder.given = given;
    // Whoever asks for the thunk has already marked it as an operand, if it is one.
    let function = builder.thunk(|builder| builder.unmarked(term, Target::Return));
    Group {
        term,
        captures,
        functions: [function].into(),
        tuple: None,
        takes_values: false,
    }
}

impl Builder<'_> {
    fn thunk(mut self, body: impl FnOnce(&mut Self)) -> Function {
        self.reserve(1);
        let entry = self.here();
        body(&mut self);
        self.finish(None, Type::unknown(), Signature::WHOLE, Entries::single(entry))
    }

    fn function(mut self, term: TermId, index: u32) -> Function {
        let core = self.core;
        let (name, signature, entries, body) = match core[term].kind {
            TermKind::Fun { name, param, body } => {
                let (signature, entries) = self.parameter(param);
                self.own = Some(Own {
                    index,
                    parameter: core[param].ty.clone(),
                    signature,
                    entry: entries.own.trusted,
                });
                (name, signature, entries, body)
            }
            TermKind::TypeFun { name, level, body } => {
                let (entry, to) = (self.here(), self.reserve(1));
                let outer = self.places.insert(Variable::Types, Address::Register(to));
                self.emit_noted(
                    Instruction::EnterTypeFun { to, level },
                    Note::Type {
                        node: Node::Term(term),
                        ty: Type::unknown(),
                        arguments: outer,
                    },
                );
                (name, Signature::WHOLE, Entries::single(entry), body)
            }
            _ => unreachable!("only functions are compiled as such"),
        };
        self.term(body, Target::Return);
        self.finish(name, core[term].ty.clone(), signature, entries)
    }

    /// Checks and matches the argument. Gives the signature and the entries.
    fn parameter(&mut self, param: PatternId) -> (Signature, Entries<Label>) {
        let (core, node) = (self.core, Node::Parameter(param));
        let (labels, types) = match (&core[param].kind, core[param].ty.kind()) {
            (PatternKind::Tuple(..), TypeKind::Tuple(labels, types))
                if (2..=MAX_SPREAD).contains(&types.len()) =>
            {
                (*labels, types)
            }
            _ => {
                let (checked, argument) = (self.here(), self.reserve(1));
                self.check(argument, argument, node, &core[param].ty);
                let trusted = self.here();
                self.bind(param, &Subject::Whole(argument));
                let pair = EntryPair { checked, trusted };
                return (Signature::WHOLE, Entries { whole: pair, own: pair });
            }
        };
        let (checked, first) = (self.here(), self.reserve(types.len()));
        for (field, ty) in (first..).zip(types) {
            self.check(field, field, node, ty);
        }
        let trusted = self.here();
        let matched = self
            .test_or_bind(param, &Subject::Spread(labels, (first..self.top).collect()));
        let whole = self.whole_entries(param, labels, trusted, matched);
        self.check_binders(param);
        (
            Signature::spread(labels),
            Entries { whole, own: EntryPair { checked, trusted } },
        )
    }

    /// The entries for a tuple that arrives as one value, which may be stuck.
    fn whole_entries(
        &mut self,
        param: PatternId,
        labels: Labels,
        spread: Label,
        matched: Label,
    ) -> EntryPair<Label> {
        let [checked, trusted, stuck] = [(); 3].map(|()| self.label());
        self.cold(checked, |this| {
            this.check(0, 0, Node::Parameter(param), &this.core[param].ty);
            this.place(trusted);
            let from = this.reserve(1);
            this.emit(Instruction::Move { to: from, from: 0 });
            this.emit_noted(
                Instruction::Unpack { to: 0, from, count: labels.width() as u32 },
                Note::Detour(stuck),
            );
            this.emit(Instruction::Jump { to: spread });
            this.place(stuck);
            this.bind_in_general(param, from, matched);
        });
        EntryPair { checked, trusted }
    }
}
