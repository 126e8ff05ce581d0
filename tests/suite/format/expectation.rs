//! What a comment in a case can say, and how each kind is spelt.

/// How an expected diagnostic begins. Its code follows.
const DIAGNOSTIC_OPENINGS: [&str; 5] =
    ["error[", "warning[", "syntax error[", "dynamic error[", "dynamic warning["];

/// The meaning of one comment.
#[derive(Clone, Debug)]
pub(crate) enum Expectation {
    /// A diagnostic begins on the line, and is spelt like this whole comment.
    Diagnostic(String),
    /// The runner gives this answer to this question.
    Answer { question: Question, answer: String },
    /// `fill ?h: 1 + 2`. What follows is about the program with the hole
    /// filled.
    Fill { hole: String, expression: String },
}

/// Something that a case can ask about its program.
#[derive(Clone, Debug)]
pub enum Question {
    /// `⇒ 3`: the value of the cell or result that ends on the line.
    Value,
    /// `type: Int`: the type of the program.
    Type,
    /// `status: value`: whether the result is a value, indeterminate or paused.
    Status,
    /// `evaluation: resumed`: whether earlier work was reused.
    Evaluation,
    /// `tests: 1 passed, 2 failed`: the verdicts of the program's tests.
    Tests,
    /// `probe: 1; 2`: the values recorded by the first probe on the line.
    Probe,
    /// `value of x: 3`: the value of the top-level variable with this name.
    Variable(String),
    /// `hole ?h: empty, Int, 2 instances`: the hole with this name or number.
    Hole(String),
    /// `x in ?h:1: 3`: the value of a variable in an instance's closure.
    Closure {
        /// The name of the variable.
        variable: String,
        /// The label of the instance.
        instance: String,
    },
}

impl Expectation {
    /// Reads the text of a comment. Gives `None` if it is no expectation.
    pub fn parse(comment: &str) -> Option<Self> {
        if DIAGNOSTIC_OPENINGS.iter().any(|opening| comment.starts_with(opening)) {
            return Some(Self::Diagnostic(comment.into()));
        }
        if let Some(value) = comment.strip_prefix("⇒ ") {
            return Some(Self::Answer {
                question: Question::Value,
                answer: value.into(),
            });
        }

        let (topic, text) = comment.split_once(": ")?;
        if let Some(hole) = topic.strip_prefix("fill ?") {
            return Some(Self::Fill { hole: hole.into(), expression: text.into() });
        }
        Some(Self::Answer {
            question: Question::parse(topic)?,
            answer: text.into(),
        })
    }

    pub fn is_fill(&self) -> bool {
        matches!(self, Self::Fill { .. })
    }
}

impl Question {
    /// Reads what stands before the colon of an expectation.
    fn parse(topic: &str) -> Option<Self> {
        let words: Vec<_> = topic.split(' ').collect();
        Some(match words[..] {
            ["type"] => Self::Type,
            ["status"] => Self::Status,
            ["evaluation"] => Self::Evaluation,
            ["tests"] => Self::Tests,
            ["probe"] => Self::Probe,
            ["value", "of", name] => Self::Variable(name.into()),
            ["hole", hole] => Self::Hole(hole.strip_prefix('?')?.into()),
            [variable, "in", instance] => Self::Closure {
                variable: variable.into(),
                instance: instance.strip_prefix('?')?.into(),
            },
            _ => return None,
        })
    }

    /// The text of the comment that expects this `answer` to the question.
    pub(crate) fn spell(&self, answer: &str) -> String {
        match self {
            Self::Value => format!("⇒ {answer}"),
            Self::Type => format!("type: {answer}"),
            Self::Status => format!("status: {answer}"),
            Self::Evaluation => format!("evaluation: {answer}"),
            Self::Tests => format!("tests: {answer}"),
            Self::Probe => format!("probe: {answer}"),
            Self::Variable(name) => format!("value of {name}: {answer}"),
            Self::Hole(name) => format!("hole ?{name}: {answer}"),
            Self::Closure { variable, instance } => {
                format!("{variable} in ?{instance}: {answer}")
            }
        }
    }
}
