//! Generates programs whose items are slow, endless or hungry for memory, with
//! holes, probes, tests and failures among them. Each item has a line to
//! itself.

use std::ops::Range;

use super::{HoleFill, Program};
use crate::harness::Choices;

/// The memory limit that the programs are made for.
pub const MEMORY_BYTES: usize = 2 << 20;

/// The length of a *hog*: a list that takes two fifths of [`MEMORY_BYTES`], so
/// that two fit and three do not.
pub const HOG_LENGTH: &str = "17400";

/// Calls that never end. The first takes only steps, and the second memory too.
pub const ENDLESS_CALLS: [&str; 2] = ["spin(0)", "deep(0)"];

/// Defines the functions that the items call.
const FUNCTIONS: &str = "\
    let spin: Int -> Int = fun n -> spin(n) in \
    let deep: Int -> Int = fun n -> n + deep(n) in \
    let down: Int -> Int = fun n -> if n == 0 then n else down(n - 1) in";

/// How many items come before the result.
const ITEM_COUNTS: Range<usize> = 2..7;

/// How deep expressions nest.
const DEPTHS: Range<usize> = 0..3;

/// Builds a costly program.
pub fn costly_program(choices: &Choices) -> Program {
    let mut generator = CostlyGenerator { choices, uses: Vec::new(), fills: Vec::new() };
    let items = choices.list("item", ITEM_COUNTS, || generator.item());
    let result = choices.group("result", || generator.number(1));

    let text = format!("{FUNCTIONS}\n{}\n{result}", items.join("\n"));
    Program { marked: text.clone(), text, fills: generator.fills }
}

struct CostlyGenerator<'a> {
    choices: &'a Choices,
    /// For each top-level variable so far, an `Int` that is made from it.
    uses: Vec<String>,
    fills: Vec<HoleFill>,
}

#[derive(Clone, Copy)]
enum Item {
    Number,
    Function,
    Hog,
    Test,
}

/// The expressions that have no generated parts.
#[derive(Clone, Copy)]
enum Leaf {
    Cheap,
    Variable,
    Hole,
    Costly,
}

impl CostlyGenerator<'_> {
    fn item(&mut self) -> String {
        let name = format!("v{}", self.uses.len());
        let item = self.choices.weighted(&[
            (Item::Number, 3),
            (Item::Function, 2),
            (Item::Hog, 3),
            (Item::Test, 1),
        ]);
        let depth = self.choices.within(DEPTHS);
        let (value, usage) = match item {
            Item::Number => (self.number(depth), name.clone()),
            Item::Function => {
                (format!("fun n: Int -> {}", self.number(depth)), format!("{name}(1)"))
            }
            Item::Hog if self.choices.one_in(4) => {
                let length = self.hole(HOG_LENGTH.into());
                (format!("range(1, {length})"), format!("length({name})"))
            }
            Item::Hog => (format!("range(1, {HOG_LENGTH})"), format!("length({name})")),
            Item::Test => return format!("test {} == 1 end;", self.number(depth)),
        };
        self.uses.push(usage);
        format!("let {name} = {value} in")
    }

    /// Builds an expression of type `Int`.
    fn number(&mut self, depth: usize) -> String {
        if depth == 0 {
            return self.leaf();
        }
        let form = self.choices.pick(&[
            "(A + B)",
            "(^^probe(A); B)",
            "(test A == 1 end; B)",
            "(^^probe(A); test 1 == 2 end; B)",
            "(if A > 0 then B else 1)",
            "fold_left(range(1, 150), fun (sum, x) -> sum + x * A, B)",
        ]);
        let first = self.choices.group("operand", || self.number(depth - 1));
        let second = self.choices.group("operand", || self.number(depth - 1));
        form.replace('A', &first).replace('B', &second)
    }

    fn leaf(&mut self) -> String {
        let with_variable = usize::from(!self.uses.is_empty());
        let leaf = self.choices.weighted(&[
            (Leaf::Cheap, 1),
            (Leaf::Variable, 2 * with_variable),
            (Leaf::Hole, 3),
            (Leaf::Costly, 2),
        ]);
        match leaf {
            Leaf::Cheap => self.choices.pick(&["1", "1 / 0"]).into(),
            Leaf::Variable => self.choices.pick(&self.uses),
            Leaf::Hole if self.choices.one_in(3) => self.hole(self.costly()),
            Leaf::Hole => self.hole("1".into()),
            Leaf::Costly => self.costly(),
        }
    }

    /// Picks an `Int` that takes many steps or much memory, if it ends at all.
    fn costly(&self) -> String {
        let [spin, deep] = ENDLESS_CALLS.map(String::from);
        let hungry = format!("length(range(1, {HOG_LENGTH}))");
        self.choices.pick(&[spin, deep, hungry, "down(340000)".into()])
    }

    /// Makes a named hole, for which `fill` is the fill.
    fn hole(&mut self, fill: String) -> String {
        let name = format!("h{}", self.fills.len());
        let hole = format!("?{name}");
        self.fills.push(HoleFill { hole: name, text: fill });
        hole
    }
}
