//! `filbert repl`. The session is one growing program: each entry fills the hole at its end.

use std::{io::Write, path::PathBuf, sync::Arc};

use anyhow::{Result, bail};
use filbert_ide::{
    Analysis, Change, Document, Limits, Outcome, Session, Units, diagnostics, text::inert,
};
use filbert_syntax::{ast::ItemKind, parse};
use rustyline::{
    Completer, Editor, Helper, Highlighter, Hinter,
    error::ReadlineError,
    history::FileHistory,
    validate::{ValidationContext, ValidationResult, Validator},
};

use super::{
    FAINT, complain,
    evaluate::{evaluate, finish},
    excerpts, run,
};

const VALUE_BYTES: usize = 10_000;
const HELP: &str = "\
Enter a definition or an expression. An unfinished one goes on until it is whole, or a blank line.
  :holes           show each hole and the values at its instances
  :fill NAME EXPR  fill an earlier hole, and resume
  :continue        give paused entries more steps
  :show            print the program so far
  :undo            take back the last entry or fill
  :quit            leave, as Ctrl-D does";

#[derive(Completer, Helper, Highlighter, Hinter)]
struct WholeEntries;

impl Validator for WholeEntries {
    fn validate(
        &self,
        context: &mut ValidationContext,
    ) -> rustyline::Result<ValidationResult> {
        let entry = context.input();
        let is_whole = entry.starts_with(':')
            || entry.trim().is_empty()
            || entry.ends_with('\n')
            || !is_unfinished(&terminated(entry));
        Ok(if is_whole {
            ValidationResult::Valid(None)
        } else {
            ValidationResult::Incomplete
        })
    }
}

fn is_unfinished(text: &str) -> bool {
    let file = parse(text);
    let has_gap = |item: &filbert_syntax::ast::Item| {
        matches!(item.kind, ItemKind::Statement(_))
            && item.exprs.values().any(|expr| expr.range.is_empty())
    };
    file.problems.iter().any(|problem| problem.code == "unclosed")
        || file.items.iter().any(|placed| has_gap(&placed.item))
}

/// An entry with the `in` or `;` that lets another follow it.
fn terminated(entry: &str) -> String {
    let entry = entry.trim_end();
    let flaws = |text: &String| {
        let file = parse(text);
        let is_open = file.items.last().is_some_and(|last| last.item.text.is_empty());
        (!is_open, file.problems.len())
    };
    ["", ";", " in"]
        .map(|end| format!("{entry}{end}\n"))
        .into_iter()
        .min_by_key(flaws)
        .unwrap_or_default()
}

struct Repl {
    document: Document,
    session: Session,
    analysis: Arc<Analysis>,
    outcome: Outcome,
    earlier: Vec<String>,
}

pub fn repl() -> Result<bool> {
    let mut editor = Editor::<_, FileHistory>::new()?;
    editor.set_helper(Some(WholeEntries));
    let is_interactive = std::io::IsTerminal::is_terminal(&std::io::stdin());
    let history = history_path().filter(|_| is_interactive);
    if is_interactive {
        println!("Filbert {}. Enter :help for help.", env!("CARGO_PKG_VERSION"));
    }
    // History is a convenience: a first run has none, and a read-only home can keep none.
    let _ = history.as_ref().map(|path| editor.load_history(path));
    let (mut document, mut session) = (
        Document::new("", Units::Utf8),
        Session::new(Limits { goes_ahead: false, ..Limits::EDITOR }),
    );
    let analysis = document.analyze();
    let mut repl = Repl {
        outcome: evaluate(&mut session, &analysis)?,
        document,
        session,
        analysis,
        earlier: Vec::new(),
    };
    loop {
        let entry = match editor.readline("» ") {
            Ok(entry) if matches!(entry.trim(), ":quit" | ":q") => return Ok(true),
            Ok(entry) => entry,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(true),
            Err(error) => return Err(error.into()),
        };
        editor.add_history_entry(entry.trim_end())?;
        let _ = history.as_ref().map(|path| editor.append_history(path));
        repl.enter(entry.trim()).unwrap_or_else(|error| complain(&error));
    }
}

fn history_path() -> Option<PathBuf> {
    let state = std::env::var_os("XDG_STATE_HOME")
        .map(PathBuf::from)
        .or_else(|| Some(std::env::home_dir()?.join(".local/state")))?;
    std::fs::create_dir_all(state.join("filbert"))
        .ok()
        .map(|()| state.join("filbert/history"))
}

impl Repl {
    fn enter(&mut self, entry: &str) -> Result<()> {
        let mut out = anstream::stdout();
        let (command, rest) =
            entry.split_once(char::is_whitespace).unwrap_or((entry, ""));
        match command {
            "" => {}
            ":help" | ":h" => writeln!(out, "{HELP}")?,
            ":show" => self
                .analysis
                .text()
                .lines()
                .try_for_each(|line| writeln!(out, "{}", inert(line)))?,
            ":holes" if self.outcome.holes.len() < 2 => {
                writeln!(out, "There are no holes.")?
            }
            ":holes" => (0..self.outcome.holes.len() - 1).try_for_each(|hole| {
                run::describe_hole(&mut out, &self.analysis, &self.outcome, hole)
            })?,
            ":continue" => {
                self.session.continue_items(None);
                let outcome = finish(&mut self.session)?;
                self.show_changes(self.analysis.clone(), outcome)?;
            }
            ":undo" => {
                let Some(text) = self.earlier.pop() else {
                    bail!("there is nothing to take back")
                };
                self.load(text)?;
            }
            ":fill" => {
                let Some((name, text)) = rest.trim().split_once([' ', '=']) else {
                    bail!("write `:fill NAME EXPR`")
                };
                let mut copy = Document::new(self.analysis.text(), Units::Utf8);
                self.accept(
                    run::fill(
                        &mut copy,
                        &self.analysis,
                        &mut vec![&(name.into(), text.into())],
                    )?
                    .text()
                    .into(),
                )?;
            }
            _ if command.starts_with(':') => {
                bail!("there is no command `{command}`; enter :help for a list")
            }
            _ => self.accept(format!("{}{}", self.analysis.text(), terminated(entry)))?,
        }
        Ok(())
    }

    /// A syntax error is refused, since it could swallow every later entry.
    fn accept(&mut self, text: String) -> Result<()> {
        if let Some(problem) = parse(&text).problems.first() {
            bail!("{} The entry is not kept.", problem.message);
        }
        self.earlier.push(self.analysis.text().into());
        self.load(text)
    }

    fn load(&mut self, text: String) -> Result<()> {
        self.document.change(Change { span: None, text });
        let analysis = self.document.analyze();
        let outcome = evaluate(&mut self.session, &analysis)?;
        self.show_changes(analysis, outcome)
    }

    fn show_changes(&mut self, analysis: Arc<Analysis>, outcome: Outcome) -> Result<()> {
        let problems = |analysis, outcome| {
            [diagnostics::of_text(analysis), diagnostics::of_run(outcome)].concat()
        };
        let (known, mut found) =
            (problems(&self.analysis, &self.outcome), problems(&analysis, &outcome));
        found.retain(|diagnostic| {
            !known.contains(diagnostic) && diagnostic.code != "unused"
        });
        excerpts::write(&mut anstream::stderr(), "repl", &analysis, &found)?;
        for item in 0..analysis.program.items.len() - 1 {
            let new = describe(&outcome, item);
            if item + 1 >= self.analysis.program.items.len()
                || describe(&self.outcome, item) != new
            {
                new.iter()
                    .try_for_each(|line| writeln!(anstream::stdout(), "{line}"))?;
            }
        }
        (self.analysis, self.outcome) = (analysis, outcome);
        Ok(())
    }
}

fn describe(outcome: &Outcome, item: usize) -> Vec<String> {
    let (core, print) = (&outcome.program.items[item].checked.core, |value| {
        inert(&outcome.print(value, VALUE_BYTES)).into_owned()
    });
    let ty = |ty: String| format!("{FAINT}: {}{FAINT:#}", inert(&ty));
    match (&outcome.program.items[item].checked.syntax.kind, outcome.values(item)) {
        (ItemKind::Statement(statement), [value])
            if matches!(statement.kind, filbert_syntax::ast::StatementKind::Expr(_)) =>
        {
            vec![format!("{} {}", print(value), ty(core[core.root].ty.to_string()))]
        }
        _ => outcome
            .definitions(item)
            .map(|binding| {
                format!(
                    "{} {} = {}",
                    binding.name,
                    ty(binding.ty.to_string()),
                    print(binding.value)
                )
            })
            .collect(),
    }
}
