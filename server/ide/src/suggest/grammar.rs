//! What a fill may be made of: the variables in scope, literals, operators, constructors and calls.
//!
//! Each has a cost, and a variable's is [`VARIABLE`]. Cheaper fills are tried first and rank higher.

use std::rc::Rc;

use filbert_dynamics::{Candidate, Operation, Value};
use filbert_statics::{
    Labels, Number, Type, TypeKind,
    core::{BinaryOp, LogicOp, NumberOp, UnaryOp},
};
use filbert_syntax::{Level, Name};

use super::{
    samples::Column,
    scope::{Scope, TEST_LITERAL, Variable},
    spelling::Notation,
};

pub(super) const VARIABLE: i32 = 2;
const SORTS: usize = 12;

/// Name, cost and signature, in which `a` is any element type.
const BUILTINS: [(&str, i32, &str); 30] = [
    ("int_mod", 2, "ii>i"),
    ("abs", 3, "i>i"),
    ("length", 2, "A>i"),
    ("is_empty", 2, "A>b"),
    ("reverse", 2, "A>A"),
    ("head", 3, "A>a"),
    ("tail", 3, "A>A"),
    ("mem", 1, "Aa>b"),
    ("take", 5, "Ai>A"),
    ("drop", 5, "Ai>A"),
    ("nth", 5, "Ai>a"),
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
        candidate: Rc<Candidate>,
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
        /// Whether it is for recursive calls that change several arguments, which are rarer.
        changes_several: bool,
    },
}

pub(super) struct Grammar {
    /// The goal's comes first, and then `Bool`.
    pub sorts: Vec<Type>,
    pub productions: Vec<Production>,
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

fn leaf(operation: Operation) -> Rc<Candidate> {
    Rc::new(Candidate { operation, operands: Vec::new() })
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
        grammar.idioms(scope);
        for (ty, value, text, cost) in &scope.literals {
            let column = Box::new(std::array::from_fn(|_| Some(value.clone())));
            let form = Form::Leaf {
                candidate: leaf(Operation::Value(value.clone())),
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
                | Operation::Extreme(_)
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
                    candidate: leaf(operation.clone()),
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
            // Outside any branch, a recursive call would never end.
            if !stages.is_empty() && (recursion.is_none() || scope.is_in_branch) {
                let cost = 1 - VARIABLE * (parameters.len() as i32 - 1)
                    + if recursion.is_some() || *is_local {
                        0
                    } else {
                        parameters.len() as i32 - 1
                    };
                for changes_several in [false, true]
                    .into_iter()
                    .take(if recursion.is_some() && parameters.len() > 1 { 2 } else { 1 })
                {
                    let form = Form::Call {
                        function: operation.clone(),
                        column: Box::new(column.clone()),
                        stages: stages.clone(),
                        recursion: recursion.map(|found| found.parameters.clone()),
                        changes_several,
                    };
                    self.add(
                        &parameters,
                        &result,
                        cost + 2 * i32::from(changes_several),
                        form,
                        Notation::Call(name.to_string(), stages.clone()),
                    );
                }
            }
        }
    }

    /// What people often do to a number counts as hardly more than the number.
    fn idioms(&mut self, scope: &Scope) {
        let arithmetic = |op| Operation::Binary(BinaryOp::Number(Number::Int, op));
        let remainder =
            filbert_dynamics::builtins().id(Name::new("int_mod")).map(Operation::Builtin);
        let idioms = [
            ("N - 1", Level::Add, Some(arithmetic(NumberOp::Subtract)), 1, 3),
            ("N - 2", Level::Add, Some(arithmetic(NumberOp::Subtract)), 2, 4),
            ("int_mod(N, 2)", Level::Atom, remainder.clone(), 2, 4),
            ("N / 10", Level::Multiply, Some(arithmetic(NumberOp::Divide)), 10, 5),
            ("int_mod(N, 10)", Level::Atom, remainder, 10, 5),
        ];
        for variable in scope
            .variables
            .iter()
            .filter(|variable| variable.is_local && variable.ty == Type::int())
        {
            for (text, level, operation, number, cost) in idioms.clone() {
                let (Some(operation), number) = (operation, Value::int(number)) else { continue };
                let column = Box::new(
                    variable
                        .column
                        .clone()
                        .map(|value| operation.apply(&mut [value?, number.clone()])),
                );
                let candidate = Rc::new(Candidate {
                    operation,
                    operands: vec![
                        leaf(variable.operation.clone()),
                        leaf(Operation::Value(number)),
                    ],
                });
                let form = Form::Leaf { candidate, column, is_constant: false, is_example: false };
                self.add(
                    &[],
                    &variable.ty,
                    cost,
                    form,
                    Notation::Word(text.replace('N', variable.name.as_str()), level),
                );
            }
        }
    }

    fn operators(&mut self, sort: &Type) {
        use filbert_syntax::ast::BinaryOp as Written;
        let (pair, bool) = ([sort.clone(), sort.clone()], Type::bool());
        let mut infix = |result: &Type, cost, operation, written| {
            self.apply(&pair, result, cost, operation, Notation::Infix(written))
        };
        if !sort.has_function() && *sort != Type::float() {
            infix(
                &bool,
                1 + i32::from(*sort == bool),
                Operation::Binary(BinaryOp::Equal),
                Written::Equal,
            );
            infix(&bool, 2, Operation::Binary(BinaryOp::NotEqual), Written::NotEqual);
        }
        if let Some(number) = sort.as_number() {
            for (op, cost) in [
                (NumberOp::Add, 1),
                (NumberOp::Multiply, 1),
                (NumberOp::Subtract, 1),
                (NumberOp::Divide, 2),
                (NumberOp::Power, 5),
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
            for op in [NumberOp::Greater, NumberOp::Less] {
                let written =
                    if number == Number::Float { Written::Float(op) } else { Written::Number(op) };
                self.apply(
                    &pair,
                    sort,
                    3,
                    Operation::Extreme(BinaryOp::Number(number, op)),
                    Notation::Extreme(written),
                );
            }
        }
        let mut infix = |result: &Type, cost, operation, written| {
            self.apply(&pair, result, cost, operation, Notation::Infix(written))
        };
        match sort.kind() {
            TypeKind::Bool => {
                infix(sort, -1, Operation::Logic(LogicOp::And), Written::And);
                infix(sort, -1, Operation::Logic(LogicOp::Or), Written::Or);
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
            candidate: leaf(Operation::Value(value)),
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
