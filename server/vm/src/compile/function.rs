//! Whole functions and thunks, and the entries at which their calls start.
//!
//! A function whose parameter is a tuple pattern prefers to get the fields in
//! registers. It then has four entries. The two for a whole tuple are cold, and
//! unpack it:
//!
//! ```text
//! own, checked:    check each field        whole, checked:  check the tuple
//! own, trusted:    match the fields   <--  whole, trusted:  unpack it
//!                  the body
//! ```

use filbert_statics::{
    Labels, Type, TypeKind,
    core::{LocalId, PatternId, PatternKind, TermId, TermKind},
};
use rustc_hash::FxHashMap;

use super::{
    assembler::Anchor,
    builder::{Builder, Destination, SelfCall, Supplied},
    call::SPREAD_WIDTHS,
    pattern::Scrutinee,
};
use crate::{
    bytecode::{Address, Convention, Entries, EntryPair, Instruction, Note, Register},
    facts::{Node, Variable, binders, free_variables, recursive_functions},
    value::{Function, Group, ItemCode, Sampling, Thunk},
};

/// The register in which a whole argument arrives.
pub(super) const ARGUMENT: Register = 0;

/// Compiles a `Fun`, `TypeFun` or `Fix`.
pub(super) fn compile_group(item: &ItemCode, term: TermId) -> Group {
    let core = &*item.core;
    let captures = item.facts.environment(term).clone();
    let mut tuple = None;
    let functions: Box<[Function]> = match core[term].kind {
        TermKind::Fix(pattern, body)
            if let Some(members) = recursive_functions(core, pattern, body) =>
        {
            if let PatternKind::Tuple(labels, _) = core[pattern].kind {
                tuple = Some(labels);
            }
            compile_members(item, &captures, &members)
        }
        // Any other `fix` is a thunk. Its variables all stand for that thunk,
        // which each use of one calls again.
        TermKind::Fix(pattern, body) => {
            let mut builder = Builder::new(item, &captures);
            for (_, local) in binders(core, pattern) {
                builder.set_address(local, Address::Sibling(0));
            }
            [builder.thunk(term, |builder| builder.term(body, Destination::Return))]
                .into()
        }
        _ => [Builder::new(item, &captures).function(term, 0)].into(),
    };

    let is_arrow =
        |function: &Function| matches!(function.ty.kind(), TypeKind::Arrow(..));
    let takes_values = functions.iter().all(is_arrow);
    Group { term, captures, functions, tuple, takes_values }
}

/// Compiles the functions of a recursive definition, each of which sees them
/// all.
fn compile_members(
    item: &ItemCode,
    captures: &[Variable],
    members: &[(LocalId, TermId)],
) -> Box<[Function]> {
    let mut functions = Vec::with_capacity(members.len());
    for (index, &(_, term)) in (0..).zip(members) {
        let mut builder = Builder::new(item, captures);
        builder.siblings = members.len();
        for (sibling, &(local, _)) in (0..).zip(members) {
            builder.set_address(local, Address::Sibling(sibling));
        }
        functions.push(builder.function(term, index));
    }
    functions.into()
}

/// Compiles a term as a function of its own.
pub(super) fn compile_thunk(item: &ItemCode, thunk: &Thunk) -> Group {
    let core = &*item.core;
    let mut supplied = FxHashMap::default();
    let (term, captures) = match *thunk {
        Thunk::Term { term, ref reused, in_typfun } => {
            supplied.extend(reused.iter().copied().zip((0..).map(Supplied::Reused)));

            // The root has no free variable, which spares a walk of the item.
            let is_root = term == core.root;
            let free =
                if is_root { Vec::new() } else { free_variables(core, term, in_typfun) };
            (term, free.into())
        }
        Thunk::Branch(term) => {
            supplied.insert(decider(&core[term].kind), Supplied::Argument);
            (term, item.facts.environment(term).clone())
        }
    };

    let mut builder = Builder::new(item, &captures);
    builder.supplied = supplied;

    // If the term is an operand of a region, whoever asks for the thunk has
    // recorded it as one already.
    let function =
        builder.thunk(term, |builder| builder.unrecorded(term, Destination::Return));
    Group::of_one(function, captures)
}

/// Compiles the twin of a `Fun`, a `TypeFun`, or a `Fix` that is a thunk.
pub(super) fn compile_twin(
    item: &ItemCode,
    term: TermId,
    captures: &[Variable],
    sampling: Sampling,
) -> Function {
    let mut builder = Builder::new(item, captures);
    builder.sampling = Some(sampling);
    match item.core[term].kind {
        TermKind::Fix(_, body) => {
            builder.thunk(term, |builder| builder.term(body, Destination::Return))
        }
        _ => builder.function(term, 0),
    }
}

/// The subterm whose value decides an `if`, `case`, `&&` or `||`.
fn decider(branch: &TermKind) -> TermId {
    match *branch {
        TermKind::If { condition, .. } => condition,
        TermKind::Case { scrutinee, .. } => scrutinee,
        TermKind::Logic(_, left, _) => left,
        _ => unreachable!("only a branch is stuck as one"),
    }
}

impl Builder<'_> {
    /// Compiles a function that takes its argument as it comes, unchecked.
    pub(super) fn thunk(
        mut self,
        term: TermId,
        body: impl FnOnce(&mut Self),
    ) -> Function {
        // Every call passes an argument, even if the thunk ignores it.
        self.reserve(1);
        let entries = Entries::single(self.code.here());
        body(&mut self);
        self.finish(term, None, Type::unknown(), Convention::WHOLE, entries)
    }

    /// Compiles a `Fun` or a `TypeFun`, which has this index in its group.
    fn function(mut self, term: TermId, index: u32) -> Function {
        let core = self.core;
        let ty = core[term].ty.clone();
        match core[term].kind {
            TermKind::Fun { name, param, body } => {
                let (convention, entries) = self.parameter(param);
                self.self_call = Some(SelfCall {
                    index,
                    parameter: core[param].ty.clone(),
                    convention,
                    entry: entries.own.trusted,
                });
                self.reported_branch(body, Destination::Return);
                self.finish(term, name, ty, convention, entries)
            }
            TermKind::TypeFun { name, level, body } => {
                let entries = Entries::single(self.code.here());
                self.type_parameter(term, level);
                self.term(body, Destination::Return);
                self.finish(term, name, ty, Convention::WHOLE, entries)
            }
            _ => unreachable!("only functions are compiled as such"),
        }
    }

    /// Makes a `typfun`'s argument, with those around it, the types in scope.
    fn type_parameter(&mut self, term: TermId, level: u32) {
        let to = self.reserve(1);

        // The instruction joins the argument to the outer ones, and reads only
        // their address from its note.
        let outer = self.addresses.insert(Variable::Types, Address::Register(to));
        let note = Note::Type {
            node: Node::Term(term),
            ty: Type::unknown(),
            arguments: outer,
        };
        self.code.emit_noted(Instruction::EnterTypeFun { to, level }, note);
    }

    /// Checks and matches the argument. Gives the convention and the entries.
    fn parameter(&mut self, param: PatternId) -> (Convention, Entries<Anchor>) {
        let pattern = &self.core[param];
        if let PatternKind::Tuple(..) = pattern.kind
            && let TypeKind::Tuple(labels, types) = pattern.ty.kind()
            && SPREAD_WIDTHS.contains(&types.len())
        {
            return (
                Convention::spread(*labels),
                self.spread_parameter(param, *labels, types),
            );
        }
        (Convention::WHOLE, self.whole_parameter(param))
    }

    fn whole_parameter(&mut self, param: PatternId) -> Entries<Anchor> {
        let argument = self.reserve(1);
        let checked = self.code.here();
        self.check(argument, argument, Node::Parameter(param), &self.core[param].ty);

        let trusted = self.code.here();
        self.bind(param, &Scrutinee::Whole(argument));
        let pair = EntryPair { checked, trusted };
        Entries { whole: pair, own: pair }
    }

    fn spread_parameter(
        &mut self,
        param: PatternId,
        labels: Labels,
        types: &[Type],
    ) -> Entries<Anchor> {
        let first = self.reserve(types.len());
        let checked = self.code.here();
        for (field, ty) in (first..).zip(types) {
            self.check(field, field, Node::Parameter(param), ty);
        }

        let trusted = self.code.here();
        let fields = Scrutinee::Spread(labels, (first..self.top).collect());
        let matched = self.match_irrefutably(param, &fields);
        let whole = self.unpacking_entries(param, labels, trusted, matched);
        self.check_binders(param);
        Entries { whole, own: EntryPair { checked, trusted } }
    }

    /// Writes the entries for a tuple that arrives as one value. They go on at
    /// `unpacked` with its fields in registers. If the tuple is stuck, they
    /// bind the variables to stuck parts and go on at `matched`.
    fn unpacking_entries(
        &mut self,
        param: PatternId,
        labels: Labels,
        unpacked: Anchor,
        matched: Anchor,
    ) -> EntryPair<Anchor> {
        let checked = self.code.anchor();
        let trusted = self.code.anchor();
        let stuck = self.code.anchor();
        self.cold(checked, |this| {
            this.check(ARGUMENT, ARGUMENT, Node::Parameter(param), &this.core[param].ty);

            // The fields will overwrite the argument's register.
            this.code.place(trusted);
            let from = this.reserve(1);
            this.code.emit(Instruction::Move { to: from, from: ARGUMENT });
            let unpack =
                Instruction::Unpack { to: ARGUMENT, from, count: labels.width() as u32 };
            this.code.emit_noted(unpack, Note::Detour(stuck));
            this.code.emit(Instruction::Jump { to: unpacked });

            this.code.place(stuck);
            this.bind_in_general(param, from, matched);
        });
        EntryPair { checked, trusted }
    }
}
