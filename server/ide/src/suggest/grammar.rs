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
    recursion::{Recursion, Shape, is_part},
    samples::Column,
    scope::{Scope, TEST_LITERAL, Variable},
    spelling::Notation,
};

pub(super) const VARIABLE: i32 = 2;
const SORTS: usize = 12;
/// For building what is no part of the goal, or for a list built-in amid a recursion over one.
const DETOUR: i32 = 2;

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
        function: Rc<Candidate>,
        column: Box<Column>,
        stages: Vec<Option<Labels>>,
        /// For a recursive call, also the shape of those that this production makes.
        recursion: Option<(Recursion, Shape)>,
    },
}

pub(super) struct Grammar {
    /// The goal's comes first.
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

fn spread(ty: &Type) -> (Option<Labels>, Vec<Type>) {
    match ty.kind() {
        TypeKind::Tuple(labels, fields) if fields.len() > 1 => {
            (Some(*labels), fields.clone())
        }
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
        grammar.admit(goal.unwrap_or(&scope.goal));
        let wanted = grammar.sorts.clone();
        [&Type::bool(), &Type::int()]
            .into_iter()
            .chain(locals)
            .for_each(|ty| grammar.admit(ty));
        grammar.variables(scope);
        grammar.idioms(scope);
        grammar.tails(scope);
        for (ty, value, text, cost) in &scope.literals {
            let column = Box::new(std::array::from_fn(|_| Some(value.clone())));
            let form = Form::Leaf {
                candidate: Candidate::leaf(Operation::Value(value.clone())),
                column,
                is_constant: true,
                is_example: *cost == TEST_LITERAL,
            };
            let level = if text.starts_with('-') { Level::Negate } else { Level::Atom };
            grammar.add(&[], ty, *cost, form, Notation::Word(text.clone(), level));
        }
        for sort in grammar.sorts.clone() {
            grammar.operators(&sort);
            grammar.constructors(&sort, if wanted.contains(&sort) { 0 } else { DETOUR });
        }
        grammar.builtins(scope);
        grammar
    }

    /// Adds a sort, and those of its parts.
    fn admit(&mut self, ty: &Type) {
        if self.sorts.len() == SORTS || !self.sorts.is_empty() && self.sort(ty).is_some()
        {
            return;
        }
        self.sorts.push(ty.clone());
        match ty.unroll().kind() {
            TypeKind::List(element) => self.admit(element),
            TypeKind::Tuple(_, fields) => {
                fields.iter().for_each(|field| self.admit(field))
            }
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

    fn add(
        &mut self,
        operands: &[Type],
        result: &Type,
        cost: i32,
        form: Form,
        notation: Notation,
    ) {
        let operands: Option<_> = operands.iter().map(|ty| self.sort(ty)).collect();
        self.productions.extend(operands.zip(self.sort(result)).map(
            |(operands, result)| Production { result, operands, cost, form, notation },
        ));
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
        self.add(
            operands,
            result,
            cost,
            Form::Apply { operation, is_commutative },
            notation,
        );
    }

    fn variables(&mut self, scope: &Scope) {
        for (index, Variable { text, ty, is_local, candidate, column, .. }) in
            scope.variables.iter().enumerate().rev()
        {
            let recursion =
                scope.recursions.iter().find(|recursion| recursion.variable == index);
            if recursion.is_none() {
                let form = Form::Leaf {
                    candidate: candidate.clone(),
                    column: Box::new(column.clone()),
                    is_constant: !is_local,
                    is_example: false,
                };
                self.add(
                    &[],
                    ty,
                    VARIABLE + i32::from(!is_local),
                    form,
                    Notation::Word(text.clone(), Level::Atom),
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
                let shapes =
                    if recursion.is_some() && parameters.len() > 1 { 2 } else { 1 };
                for (shape, surcharge) in
                    [(Shape::Usual, 0), (Shape::Free, 2)].into_iter().take(shapes)
                {
                    let form = Form::Call {
                        function: candidate.clone(),
                        column: Box::new(column.clone()),
                        stages: stages.clone(),
                        recursion: recursion.map(|recursion| (recursion.clone(), shape)),
                    };
                    self.add(
                        &parameters,
                        &result,
                        cost + surcharge,
                        form,
                        Notation::Call(text.clone(), stages.clone()),
                    );
                }
            }
        }
    }

    /// After the pattern `a :: b :: rest`, the tail `b :: rest` counts as a variable.
    fn tails(&mut self, scope: &Scope) {
        for pair in scope.variables.windows(2) {
            let [rest, head] = pair else { continue };
            let column: Column = std::array::from_fn(|row| {
                Operation::Cons
                    .apply(&mut [head.column[row].clone()?, rest.column[row].clone()?])
            });
            let is_tail_of = |list: &Variable| {
                let mut rows = column.iter().zip(&list.column).take(scope.real_rows);
                rows.all(|(tail, list)| {
                    tail.as_ref()
                        .zip(list.as_ref())
                        .and_then(|(tail, list)| is_part(tail, list))
                        == Some(true)
                })
            };
            if rest.ty == Type::list(head.ty.clone())
                && scope.variables.iter().any(is_tail_of)
            {
                let candidate = Rc::new(Candidate {
                    operation: Operation::Cons,
                    operands: vec![head.candidate.clone(), rest.candidate.clone()],
                });
                let form = Form::Leaf {
                    candidate,
                    column: Box::new(column),
                    is_constant: false,
                    is_example: false,
                };
                self.add(
                    &[],
                    &rest.ty,
                    VARIABLE,
                    form,
                    Notation::Word(
                        format!("{} :: {}", head.name, rest.name),
                        filbert_syntax::ast::BinaryOp::Cons.level(),
                    ),
                );
            }
        }
    }

    /// What people often do to a number counts as hardly more than the number.
    fn idioms(&mut self, scope: &Scope) {
        let arithmetic = |op| Operation::Binary(BinaryOp::Number(Number::Int, op));
        let remainder = filbert_dynamics::builtins()
            .id(Name::new("int_mod"))
            .map(Operation::Builtin);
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
                let (Some(operation), number) = (operation, Value::int(number)) else {
                    continue;
                };
                let column = Box::new(
                    variable
                        .column
                        .clone()
                        .map(|value| operation.apply(&mut [value?, number.clone()])),
                );
                let candidate = Rc::new(Candidate {
                    operation,
                    operands: vec![
                        variable.candidate.clone(),
                        Candidate::leaf(Operation::Value(number)),
                    ],
                });
                let form = Form::Leaf {
                    candidate,
                    column,
                    is_constant: false,
                    is_example: false,
                };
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
                let written = if number == Number::Float {
                    Written::Float(op)
                } else {
                    Written::Number(op)
                };
                infix(
                    if op.is_comparison() { &bool } else { sort },
                    cost,
                    Operation::Binary(BinaryOp::Number(number, op)),
                    written,
                );
            }
            for op in [NumberOp::Greater, NumberOp::Less] {
                let written = if number == Number::Float {
                    Written::Float(op)
                } else {
                    Written::Number(op)
                };
                self.apply(
                    &pair,
                    sort,
                    2,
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

    fn constructors(&mut self, sort: &Type, surcharge: i32) {
        let constant = |value: Value| Form::Leaf {
            column: Box::new(std::array::from_fn(|_| Some(value.clone()))),
            candidate: Candidate::leaf(Operation::Value(value)),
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
                self.apply(
                    std::slice::from_ref(element),
                    sort,
                    1 + surcharge,
                    Operation::List,
                    Notation::List,
                );
                self.apply(
                    &[element.clone(), sort.clone()],
                    sort,
                    1 + surcharge,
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
                for (label, field) in labels
                    .iter()
                    .zip(fields)
                    .filter_map(|(label, field)| Some((label?, field)))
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
                    let Some((labels, fields)) = variant.payload.as_ref().map(spread)
                    else {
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
                        discount(&fields) + surcharge,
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
                if let TypeKind::List(element) = sort.kind() {
                    Some(element.clone())
                } else {
                    None
                }
            })
            .collect();
        for (name, cost, signature) in BUILTINS {
            let is_hidden =
                scope.variables.iter().any(|variable| variable.name.as_str() == name);
            let Some(id) = filbert_dynamics::builtins()
                .id(Name::new(name))
                .filter(|_| !is_hidden)
            else {
                continue;
            };
            for element in if signature.contains('A') {
                elements.clone()
            } else {
                vec![Type::unknown()]
            } {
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
                let is_detour = !scope.substructures.is_empty()
                    && signature.contains(['A', 'I'])
                    && name != "is_empty";
                self.apply(
                    &types,
                    &result,
                    cost + if is_detour { DETOUR } else { 0 },
                    Operation::Builtin(id),
                    Notation::Call(name.into(), vec![labels]),
                );
            }
        }
    }
}
