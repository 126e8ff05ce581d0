//! What a fill may be made of: the variables in scope, literals, operators, constructors and calls.
//!
//! Each has a cost, and a variable's is [`VARIABLE`]. Cheaper fills are tried first and rank higher.

use filbert_dynamics::{InstanceId, Operation, Outcome, Value};
use filbert_statics::{
    DefinitionKind, Labels, Namespace, Number, Target, Type, TypeKind,
    core::{
        BinaryOp, Core, Literal, LocalId, LogicOp, NumberOp, PatternId, PatternKind, TermKind,
        UnaryOp,
    },
};
use filbert_syntax::{Level, Name, TextRange};

use super::{
    samples::{Column, Pool, REAL_ROWS, next},
    spelling::Notation,
};
use crate::{Analysis, Live, Selection, Settings, place::Origin};

pub(super) const VARIABLE: i32 = 2;
/// A literal that occurs only in tests, which may well be an expected answer.
const TEST_LITERAL: i32 = 5;
const LITERALS: usize = 8;
const VARIABLES: usize = 24;
const SORTS: usize = 12;

/// Name, cost and signature, in which `a` is any element type.
const BUILTINS: [(&str, i32, &str); 30] = [
    ("int_mod", 1, "ii>i"),
    ("abs", 3, "i>i"),
    ("length", 2, "A>i"),
    ("is_empty", 2, "A>b"),
    ("reverse", 2, "A>A"),
    ("head", 3, "A>a"),
    ("tail", 3, "A>A"),
    ("mem", 1, "Aa>b"),
    ("take", 3, "Ai>A"),
    ("drop", 3, "Ai>A"),
    ("nth", 4, "Ai>a"),
    ("concat", 3, "L>A"),
    ("range", 3, "ii>I"),
    ("string_of_int", 2, "i>s"),
    ("int_of_string", 4, "s>i"),
    ("string_of_bool", 4, "b>s"),
    ("string_length", 2, "s>i"),
    ("string_uppercase", 2, "s>s"),
    ("string_lowercase", 3, "s>s"),
    ("string_capitalize", 3, "s>s"),
    ("string_trim", 3, "s>s"),
    ("string_sub", 0, "sii>s"),
    ("string_join", 1, "sS>s"),
    ("string_split", 2, "ss>S"),
    ("float_of_int", 1, "i>f"),
    ("int_of_float", 3, "f>i"),
    ("sqrt", 2, "f>f"),
    ("abs_float", 3, "f>f"),
    ("floor", 4, "f>f"),
    ("ceil", 4, "f>f"),
];

pub(super) struct Variable {
    pub name: Name,
    pub ty: Type,
    pub is_local: bool,
    /// Nothing in the text uses it yet, so it is probably there for the hole.
    pub is_spare: bool,
    operation: Operation,
    column: Column,
}

/// A function that the hole is in.
pub(super) struct Recursion {
    variable: usize,
    /// For each parameter, its column if it is a variable in scope.
    parameters: Vec<Option<Column>>,
}

pub(super) struct Scope {
    pub goal: Type,
    /// Nearest first.
    pub variables: Vec<Variable>,
    pub recursions: Vec<Recursion>,
    pub taken: Vec<Name>,
    /// Whether the hole is in a rule of a `case` or a branch of an `if`.
    pub is_in_branch: bool,
    pub pool: Pool,
    pub real_rows: usize,
    /// Each with its type, text and cost.
    literals: Vec<(Type, Value, String, i32)>,
}

/// One way to make an expression of a sort from others.
pub(super) struct Production {
    pub result: usize,
    pub operands: Vec<usize>,
    /// On top of its operands'.
    pub cost: i32,
    pub form: Form,
    pub notation: Notation,
}

pub(super) enum Form {
    Leaf {
        operation: Operation,
        column: Box<Column>,
        is_constant: bool,
        is_example: bool,
    },
    Apply {
        operation: Operation,
        is_commutative: bool,
    },
    /// A function, and the labels of each tuple that it takes in turn.
    Call {
        function: Operation,
        column: Box<Column>,
        stages: Vec<Option<Labels>>,
        recursion: Option<Vec<Option<Column>>>,
    },
}

pub(super) struct Grammar {
    /// The goal's comes first, and then `Bool`.
    pub sorts: Vec<Type>,
    pub productions: Vec<Production>,
}

impl Scope {
    pub fn new(
        analysis: &std::sync::Arc<Analysis>,
        outcome: &Outcome,
        hole: usize,
    ) -> Option<Self> {
        let (place, named) = (analysis.place_of_hole(hole)?, &analysis.holes()[hole]);
        let live = Live {
            analysis,
            outcome,
            selection: &Selection::default(),
            settings: &Settings::default(),
        };
        let (core, count) = (&place.checked().core, outcome.holes[hole].instance_count());
        let real_rows = count.min(REAL_ROWS);
        let instances: Vec<_> =
            (0..real_rows).map(|row| InstanceId { hole, index: row * count / real_rows }).collect();
        let goal = live
            .demanded(hole, place)
            .and_then(|seen| named.hole.ty.merge(&seen))
            .unwrap_or_else(|| named.hole.ty.clone());

        let (mut variables, mut locals, mut pool) = (Vec::new(), Vec::new(), Pool::default());
        let entries = place.scope().filter(|entry| {
            entry.namespace == Namespace::Value && !matches!(entry.origin, Origin::Builtin(_))
        });
        for entry in entries.take(VARIABLES) {
            let values: Vec<_> = instances
                .iter()
                .map(|&id| {
                    live.value_in_scope(entry.origin, Some(id))
                        .filter(|value| value.is_determinate())
                })
                .collect();
            let local = match entry.origin {
                Origin::Local(definition)
                    if let DefinitionKind::Variable(local) = definition.kind =>
                {
                    Some(local)
                }
                _ => None,
            };
            let index = local.and_then(|local| {
                outcome.variables(instances[0]).position(|bound| bound.0 == local)
            });
            let known =
                values.iter().flatten().next().map(|value| Operation::Value((*value).clone()));
            let Some(operation) = index.map(Operation::Variable).or(known) else { continue };
            let is_used = |definition| {
                place.checked().references.iter().any(|reference| matches!(reference.target, Target::Local(id) if std::ptr::eq(&place.checked().definitions[id], definition)))
            };
            let is_spare = matches!(entry.origin, Origin::Local(definition) if !is_used(definition))
                && !entry.name.as_str().starts_with('_');
            let ty = place.sharpen(entry.ty, values.iter().flatten().copied());
            // What is stuck in every instance is most likely the result of a recursive call.
            let ty = if ty.is_unknown() { goal.clone() } else { ty };
            values.iter().flatten().for_each(|value| pool.add(&ty, value, 4));
            let is_local = index.is_some();
            let column = std::array::from_fn(|row| values[row % real_rows].cloned());
            variables.push(Variable {
                name: entry.name,
                ty,
                is_local,
                is_spare,
                operation,
                column,
            });
            locals.push(local);
        }
        let mut scope = Self {
            goal,
            variables,
            recursions: Vec::new(),
            taken: place.scope().map(|entry| entry.name).collect(),
            is_in_branch: core.terms.values().any(|term| {
                matches!(term.kind, TermKind::Case { .. } | TermKind::If { .. })
                    && term.range.contains_range(named.hole.range)
            }),
            pool,
            real_rows,
            literals: Vec::new(),
        };
        scope.gather_literals(analysis, outcome);
        scope.make_up_rows();
        scope.find_recursions(core, named.hole.range, &locals);
        Some(scope)
    }

    fn gather_literals(&mut self, analysis: &Analysis, outcome: &Outcome) {
        let usual = [
            (Literal::Int(1.into()), VARIABLE),
            (Literal::Int(0.into()), VARIABLE),
            (Literal::Int(2.into()), VARIABLE),
            (Literal::Bool(true), VARIABLE),
            (Literal::Bool(false), VARIABLE),
        ];
        let further = [
            (Literal::Int(10.into()), 4),
            (Literal::Int(3.into()), 4),
            (Literal::Int((-1).into()), 4),
            (Literal::String("".into()), 3),
            (Literal::String(" ".into()), 3),
        ];
        let floats =
            [(0.0, 3), (1.0, 3), (2.0, VARIABLE)].map(|(x, cost)| (Literal::Float(x), cost));
        let mut all: Vec<_> = usual.into_iter().chain(further).chain(floats).collect();
        let mut texts = Vec::new();
        for core in analysis.program.items.iter().map(|item| &item.checked.core) {
            let tests: Vec<_> = core
                .terms
                .values()
                .filter(|term| matches!(term.kind, TermKind::Test { .. }))
                .map(|term| term.range)
                .collect();
            for term in core.terms.values().take(1000) {
                let TermKind::Literal(literal) = &term.kind else { continue };
                let is_in_test = tests.iter().any(|test| test.contains_range(term.range));
                all.push((literal.clone(), if is_in_test { TEST_LITERAL } else { 3 }));
                texts.extend(if let (Literal::String(text), true) = (literal, is_in_test) {
                    Some(text.clone())
                } else {
                    None
                });
            }
        }
        all.extend(fragments(&texts).into_iter().map(|text| (Literal::String(text.into()), 3)));
        all.sort_by_key(|entry| entry.1);
        for (literal, cost) in all {
            let (value, ty) = (
                Value::literal(&literal),
                match literal {
                    Literal::Bool(_) => Type::bool(),
                    Literal::String(_) => Type::string(),
                    _ => Value::literal(&literal).number().map_or_else(Type::unknown, Type::number),
                },
            );
            let same_type = || self.literals.iter().filter(|known| known.0 == ty);
            let room = if cost == TEST_LITERAL { LITERALS + 4 } else { LITERALS + 2 };
            if !ty.is_unknown()
                && same_type().count() < room
                && same_type().all(|known| known.1.digest() != value.digest())
            {
                self.pool.add(&ty, &value, 1);
                self.literals.push((ty, value.clone(), outcome.print(&value, 200), cost));
            }
        }
    }

    fn make_up_rows(&mut self) {
        let mut seed = 1;
        for variable in self
            .variables
            .iter_mut()
            .filter(|variable| variable.is_local && !variable.ty.has_function())
        {
            let cells = variable.column.iter_mut().enumerate();
            for (_, cell) in cells.filter(|(row, cell)| *row >= self.real_rows || cell.is_none()) {
                *cell = self.pool.draw(&variable.ty, next(&mut seed) as u64).or(cell.take());
            }
        }
    }

    /// An unannotated function gets the types that its parameters were seen with, and the goal's.
    fn find_recursions(&mut self, core: &Core, hole: TextRange, locals: &[Option<LocalId>]) {
        for term in core.terms.values() {
            let TermKind::Fun { name: Some(name), .. } = term.kind else { continue };
            let is_own = |variable: &Variable| variable.name == name && variable.is_local;
            let Some(variable) =
                self.variables.iter().position(is_own).filter(|_| term.range.contains_range(hole))
            else {
                continue;
            };
            let (mut stages, mut link) = (Vec::new(), term);
            loop {
                link = match link.kind {
                    TermKind::Fun { param, body, .. } => {
                        stages.push(param);
                        &core[body]
                    }
                    TermKind::Cast(inner) => &core[inner],
                    _ => break,
                };
            }
            let bound = |pattern: PatternId| match core[pattern].kind {
                PatternKind::Bind(local) => locals
                    .iter()
                    .position(|known| *known == Some(local))
                    .map(|index| &self.variables[index]),
                _ => None,
            };
            let parts = |pattern: PatternId| {
                if let PatternKind::Tuple(_, parts) = &core[pattern].kind {
                    parts.clone()
                } else {
                    vec![pattern]
                }
            };
            let seen = |pattern: PatternId| {
                bound(pattern)
                    .map_or_else(|| core[pattern].ty.clone(), |variable| variable.ty.clone())
            };
            let parameter = |pattern: PatternId| match &core[pattern].kind {
                PatternKind::Tuple(labels, parts) => {
                    Type::tuple(*labels, parts.iter().map(|&part| seen(part)).collect())
                }
                _ => seen(pattern),
            };
            let result = if link.ty.is_precise() {
                link.ty.clone()
            } else {
                link.ty.merge(&self.goal).unwrap_or_else(|| link.ty.clone())
            };
            let ty =
                stages.iter().rfold(result, |result, &stage| Type::arrow(parameter(stage), result));
            let parameters = stages
                .iter()
                .flat_map(|&stage| parts(stage))
                .map(|part| bound(part).map(|variable| variable.column.clone()))
                .collect();
            self.variables[variable].ty = self.variables[variable].ty.merge(&ty).unwrap_or(ty);
            self.recursions.push(Recursion { variable, parameters });
        }
    }
}

/// The prefixes, suffixes and separators that several strings of the tests have in common.
fn fragments(texts: &[std::sync::Arc<str>]) -> Vec<String> {
    let texts = &texts[..texts.len().min(24)];
    let mut pieces: Vec<String> = Vec::new();
    for text in texts {
        let mut rest = vec![&**text];
        for part in texts.iter().filter(|part| !part.is_empty() && part.len() < text.len()) {
            rest = rest.into_iter().flat_map(|piece| piece.split(&**part)).collect();
        }
        pieces.extend(rest.into_iter().filter(|piece| *piece != &**text).map(String::from));
        pieces.extend(text.split(char::is_alphanumeric).map(String::from));
    }
    pieces.retain(|piece| !piece.is_empty());
    let count = |piece: &String| pieces.iter().filter(|other| *other == piece).count();
    let mut ranked = pieces.clone();
    ranked.sort_by_cached_key(|piece| (std::cmp::Reverse(count(piece)), piece.clone()));
    ranked.dedup();
    ranked.truncate(5);
    ranked
}

/// The tuples that a function takes one after another, and then its result.
fn signature(ty: &Type) -> (Vec<Option<Labels>>, Vec<Type>, Type) {
    let (mut stages, mut parameters, mut result) = (Vec::new(), Vec::new(), ty.clone());
    while let TypeKind::Arrow(parameter, rest) = result.clone().kind() {
        let (labels, fields) = spread(parameter);
        stages.push(labels);
        parameters.extend(fields);
        result = rest.clone();
    }
    (stages, parameters, result)
}

fn spread(ty: &Type) -> (Option<Labels>, Vec<Type>) {
    match ty.kind() {
        TypeKind::Tuple(labels, fields) if fields.len() > 1 => (Some(*labels), fields.clone()),
        _ => (None, vec![ty.clone()]),
    }
}

impl Grammar {
    pub fn new(scope: &Scope) -> Self {
        let mut grammar = Self { sorts: Vec::new(), productions: Vec::new() };
        let seen = scope.variables.iter().map(|variable| &variable.ty);
        let goal = seen.clone().find(|ty| {
            !scope.goal.is_precise()
                && ty.is_precise()
                && !ty.has_function()
                && ty.is_consistent_with(&scope.goal)
        });
        let locals = scope
            .variables
            .iter()
            .filter(|variable| variable.is_local)
            .map(|variable| &variable.ty);
        for ty in
            [goal.unwrap_or(&scope.goal), &Type::bool(), &Type::int()].into_iter().chain(locals)
        {
            grammar.admit(ty);
        }
        grammar.variables(scope);
        for (ty, value, text, cost) in &scope.literals {
            let column = Box::new(std::array::from_fn(|_| Some(value.clone())));
            let form = Form::Leaf {
                operation: Operation::Value(value.clone()),
                column,
                is_constant: true,
                is_example: *cost == TEST_LITERAL,
            };
            let level = if text.starts_with('-') { Level::Negate } else { Level::Atom };
            grammar.add(&[], ty, *cost, form, Notation::Word(text.clone(), level));
        }
        for sort in grammar.sorts.clone() {
            grammar.operators(&sort);
            grammar.constructors(&sort);
        }
        grammar.builtins(scope);
        grammar
    }

    /// Adds a sort, and those of its parts.
    fn admit(&mut self, ty: &Type) {
        if self.sorts.len() == SORTS || !self.sorts.is_empty() && self.sort(ty).is_some() {
            return;
        }
        self.sorts.push(ty.clone());
        match ty.unroll().kind() {
            TypeKind::List(element) => self.admit(element),
            TypeKind::Tuple(_, fields) => fields.iter().for_each(|field| self.admit(field)),
            TypeKind::Sum { variants, .. } => variants
                .iter()
                .flat_map(|variant| &variant.payload)
                .flat_map(|payload| spread(payload).1)
                .for_each(|part| self.admit(&part)),
            TypeKind::Arrow(..) => self.admit(&signature(ty).2),
            _ => {}
        }
    }

    /// A type with `?` in it goes with the first sort that it could be.
    pub fn sort(&self, ty: &Type) -> Option<usize> {
        let likely = || {
            self.sorts.iter().position(|sort| {
                !ty.is_precise()
                    && (*sort != Type::bool() || !ty.is_unknown())
                    && sort.is_consistent_with(ty)
            })
        };
        self.sorts.iter().position(|sort| sort == ty).or_else(likely)
    }

    fn add(&mut self, operands: &[Type], result: &Type, cost: i32, form: Form, notation: Notation) {
        let operands: Option<_> = operands.iter().map(|ty| self.sort(ty)).collect();
        self.productions.extend(
            operands.zip(self.sort(result)).map(|(operands, result)| Production {
                result,
                operands,
                cost,
                form,
                notation,
            }),
        );
    }

    fn apply(
        &mut self,
        operands: &[Type],
        result: &Type,
        cost: i32,
        operation: Operation,
        notation: Notation,
    ) {
        let is_commutative = matches!(
            operation,
            Operation::Binary(
                BinaryOp::Equal
                    | BinaryOp::NotEqual
                    | BinaryOp::Number(_, NumberOp::Add | NumberOp::Multiply)
            ) | Operation::Logic(_)
        );
        self.add(operands, result, cost, Form::Apply { operation, is_commutative }, notation);
    }

    fn variables(&mut self, scope: &Scope) {
        for (index, Variable { name, ty, is_local, operation, column, .. }) in
            scope.variables.iter().enumerate().rev()
        {
            let recursion = scope.recursions.iter().find(|recursion| recursion.variable == index);
            if recursion.is_none() {
                let form = Form::Leaf {
                    operation: operation.clone(),
                    column: Box::new(column.clone()),
                    is_constant: !is_local,
                    is_example: false,
                };
                self.add(
                    &[],
                    ty,
                    VARIABLE + i32::from(!is_local),
                    form,
                    Notation::Word(name.to_string(), Level::Atom),
                );
            }
            let (stages, parameters, result) = signature(ty);
            if !stages.is_empty() {
                let cost = 1 - VARIABLE * (parameters.len() as i32 - 1)
                    + if recursion.is_some() || *is_local {
                        0
                    } else {
                        parameters.len() as i32 - 1
                    };
                let notation = Notation::Call(name.to_string(), stages.clone());
                let form = Form::Call {
                    function: operation.clone(),
                    column: Box::new(column.clone()),
                    stages,
                    recursion: recursion.map(|found| found.parameters.clone()),
                };
                self.add(&parameters, &result, cost, form, notation);
            }
        }
    }

    fn operators(&mut self, sort: &Type) {
        use filbert_syntax::ast::BinaryOp as Written;
        let (pair, bool) = ([sort.clone(), sort.clone()], Type::bool());
        let mut infix = |result: &Type, cost, operation, written| {
            self.apply(&pair, result, cost, operation, Notation::Infix(written))
        };
        if let Some(number) = sort.as_number() {
            for (op, cost) in [
                (NumberOp::Add, 1),
                (NumberOp::Multiply, 1),
                (NumberOp::Subtract, 1),
                (NumberOp::Divide, 2),
                (NumberOp::Power, 4),
                (NumberOp::Less, 1),
                (NumberOp::LessEqual, 1),
            ] {
                let written =
                    if number == Number::Float { Written::Float(op) } else { Written::Number(op) };
                infix(
                    if op.is_comparison() { &bool } else { sort },
                    cost,
                    Operation::Binary(BinaryOp::Number(number, op)),
                    written,
                );
            }
        }
        if !sort.has_function() && *sort != Type::float() {
            infix(
                &bool,
                1 + i32::from(*sort == bool),
                Operation::Binary(BinaryOp::Equal),
                Written::Equal,
            );
            infix(&bool, 2, Operation::Binary(BinaryOp::NotEqual), Written::NotEqual);
        }
        match sort.kind() {
            TypeKind::Bool => {
                infix(sort, 1, Operation::Logic(LogicOp::And), Written::And);
                infix(sort, 1, Operation::Logic(LogicOp::Or), Written::Or);
                self.apply(
                    &pair[..1],
                    sort,
                    1,
                    Operation::Unary(UnaryOp::Not),
                    Notation::Prefix("!"),
                );
            }
            TypeKind::String => {
                infix(sort, 1, Operation::Binary(BinaryOp::Concat), Written::Concat)
            }
            TypeKind::List(_) => {
                infix(sort, 1, Operation::Binary(BinaryOp::Append), Written::Append)
            }
            TypeKind::Number(Number::Int) => self.apply(
                &pair[..1],
                sort,
                2,
                Operation::Unary(UnaryOp::Negate(Number::Int)),
                Notation::Prefix("-"),
            ),
            _ => {}
        }
    }

    fn constructors(&mut self, sort: &Type) {
        let constant = |value: Value| Form::Leaf {
            column: Box::new(std::array::from_fn(|_| Some(value.clone()))),
            operation: Operation::Value(value),
            is_constant: true,
            is_example: false,
        };
        let discount = |parts: &[Type]| 2 - parts.len() as i32;
        match sort.unroll().kind() {
            TypeKind::List(element) => {
                self.add(
                    &[],
                    sort,
                    VARIABLE,
                    constant(Value::NIL),
                    Notation::Word("[]".into(), Level::Atom),
                );
                self.apply(std::slice::from_ref(element), sort, 1, Operation::List, Notation::List);
                self.apply(
                    &[element.clone(), sort.clone()],
                    sort,
                    1,
                    Operation::Cons,
                    Notation::Infix(filbert_syntax::ast::BinaryOp::Cons),
                );
            }
            TypeKind::Tuple(labels, fields) if !fields.is_empty() => {
                self.apply(
                    fields,
                    sort,
                    discount(fields).max(1 - fields.len() as i32),
                    Operation::Tuple(*labels),
                    Notation::Tuple(*labels),
                );
                for (label, field) in
                    labels.iter().zip(fields).filter_map(|(label, field)| Some((label?, field)))
                {
                    self.apply(
                        std::slice::from_ref(sort),
                        field,
                        1,
                        Operation::Unary(UnaryOp::Project(label)),
                        Notation::Field(label),
                    );
                }
            }
            TypeKind::Sum { variants, .. } => {
                for variant in variants {
                    let Some((labels, fields)) = variant.payload.as_ref().map(spread) else {
                        self.add(
                            &[],
                            sort,
                            VARIABLE,
                            constant(Value::constructor(variant.name, None)),
                            Notation::Word(variant.name.to_string(), Level::Atom),
                        );
                        continue;
                    };
                    self.apply(
                        &fields,
                        sort,
                        discount(&fields),
                        Operation::Construct(variant.name, labels),
                        Notation::Call(variant.name.to_string(), vec![labels]),
                    );
                }
            }
            _ => {}
        }
    }

    fn builtins(&mut self, scope: &Scope) {
        let elements: Vec<_> = self
            .sorts
            .iter()
            .filter_map(|sort| {
                if let TypeKind::List(element) = sort.kind() { Some(element.clone()) } else { None }
            })
            .collect();
        for (name, cost, signature) in BUILTINS {
            let is_hidden = scope.variables.iter().any(|variable| variable.name.as_str() == name);
            let Some(id) = filbert_dynamics::builtins().id(Name::new(name)).filter(|_| !is_hidden)
            else {
                continue;
            };
            for element in
                if signature.contains('A') { elements.clone() } else { vec![Type::unknown()] }
            {
                let ty = |letter: char| match letter.to_ascii_lowercase() {
                    'i' => Type::int(),
                    'f' => Type::float(),
                    'b' => Type::bool(),
                    's' => Type::string(),
                    'l' => Type::list(element.clone()),
                    _ => element.clone(),
                };
                let mut types: Vec<_> = signature
                    .chars()
                    .filter(|&c| c != '>')
                    .map(|c| if c.is_uppercase() { Type::list(ty(c)) } else { ty(c) })
                    .collect();
                let Some(result) = types.pop() else { continue };
                let labels = (types.len() > 1).then(|| Labels::plain(types.len()));
                self.apply(
                    &types,
                    &result,
                    cost,
                    Operation::Builtin(id),
                    Notation::Call(name.into(), vec![labels]),
                );
            }
        }
    }
}
