//! Code actions, and the commands that they carry.

use std::{
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
    time::Duration,
};

use filbert_ide::{
    self as ide, Analysis, Live, Span, Wait,
    actions::{self, Action, ActionKind, Command as Deed},
    text::counted,
};
use serde::{Deserialize, Serialize};
use serde_json::{Value as Json, json};
use tower_lsp::{
    jsonrpc::{Error, Result},
    lsp_types::*,
};

use super::{
    Server, capabilities::Profile, documents::Document, lock, markup::unlinked, to_proto,
};

pub const COMMAND: &str = "filbert.act";

/// The one argument of [`COMMAND`].
#[derive(Serialize, Deserialize)]
struct Invocation {
    uri: Url,
    /// If there is one, the command is refused for any other version.
    version: Option<i32>,
    #[serde(flatten)]
    task: Task,
}

#[derive(Serialize, Deserialize)]
#[serde(untagged)]
enum Task {
    Deed(Deed),
    /// For a client that takes commands only.
    Apply {
        edits: Vec<TextEdit>,
    },
}

fn command(title: String, uri: &Url, version: Option<i32>, task: Task) -> Command {
    Command::new(
        title,
        COMMAND.into(),
        Some(vec![json!(Invocation { uri: uri.clone(), version, task })]),
    )
}

pub fn evaluate(title: String, uri: &Url) -> Command {
    command(title, uri, None, Task::Deed(Deed::Evaluate { range: Span::default() }))
}

fn convert(
    analysis: &Analysis,
    uri: &Url,
    action: Action,
    only: Option<&[CodeActionKind]>,
    profile: Profile,
) -> Option<CodeActionOrCommand> {
    let kind = match action.kind {
        ActionKind::Fill | ActionKind::Mend => CodeActionKind::QUICKFIX,
        ActionKind::Rewrite => CodeActionKind::REFACTOR_REWRITE,
        ActionKind::Run => CodeActionKind::EMPTY,
    };
    let covers = |wanted: &CodeActionKind| {
        wanted.as_str().is_empty()
            || format!("{}.", kind.as_str()).starts_with(&format!("{}.", wanted.as_str()))
    };
    only.is_none_or(|only| only.iter().any(covers)).then_some(())?;
    let (edits, version) = (to_proto::edits(analysis, &action.edits), analysis.version);
    let invoke = |task| command(action.title.clone(), uri, Some(version), task);
    if !profile.action_literals {
        return Some(
            invoke(
                action
                    .command
                    .map(Task::Deed)
                    .or(profile.applies_edits.then_some(Task::Apply { edits }))?,
            )
            .into(),
        );
    }
    let edit = (!edits.is_empty())
        .then(|| to_proto::workspace_edit(uri, version, edits, profile));
    let command = action.command.map(|deed| invoke(Task::Deed(deed)));
    Some(
        CodeAction {
            title: action.title,
            kind: Some(kind),
            edit,
            command,
            ..Default::default()
        }
        .into(),
    )
}

impl Server {
    pub async fn actions(&self, params: CodeActionParams) -> Result<CodeActionResponse> {
        let (document, profile) =
            (self.document(&params.text_document.uri)?, self.profile());
        let (uri, searched) = (document.uri.clone(), lock(&document.found_fills).clone());
        let question = move |analysis: &Analysis, live: Option<Live>| {
            let range = analysis.range(to_proto::span(params.range));
            let found = searched.iter().filter(|found| {
                found.0 == analysis.version
                    && Some(found.1) == analysis.hole_at(range.start())
            });
            let all = found
                .flat_map(|found| found.2.clone())
                .chain(actions::actions(analysis, live, range));
            all.filter_map(|action| {
                convert(analysis, &uri, action, params.context.only.as_deref(), profile)
            })
            .collect()
        };
        document.unless_edited(document.consult(question)).await
    }

    /// The result is the message that was shown, if there was one.
    pub async fn execute(&self, params: ExecuteCommandParams) -> Result<Option<Json>> {
        let argument = params
            .arguments
            .into_iter()
            .next()
            .filter(|_| params.command == COMMAND);
        let invocation =
            argument.and_then(|argument| serde_json::from_value(argument).ok());
        let Invocation { uri, version, task } = invocation.ok_or_else(|| {
            Error::invalid_params(format!(
                "Filbert has no command {} with these arguments.",
                params.command
            ))
        })?;
        let document = self.document(&uri)?;
        let version = version.unwrap_or(document.version());
        let message = match task {
            _ if version != document.version() => Some(
                "The text has changed since that action was offered. Ask for it again."
                    .into(),
            ),
            Task::Apply { edits } => {
                tokio::spawn(self.clone().apply(document, version, edits));
                None
            }
            Task::Deed(Deed::Evaluate { range }) => {
                let wait =
                    if range.start == range.end { Wait::Finish } else { Wait::Outcome };
                Some(
                    document
                        .unless_edited(document.inspect(wait, move |live| {
                            ide::evaluate::evaluate(live, live.analysis.range(range))
                        }))
                        .await?,
                )
            }
            Task::Deed(Deed::Select { instance }) => {
                document.select(version, move |_| Some(instance)).await?
            }
            Task::Deed(Deed::Continue { item }) => {
                document.live.control(move |session| session.continue_items(item));
                None
            }
            Task::Deed(Deed::ShowSteps { range, casts }) => {
                let steps = document
                    .unless_edited(document.inspect(Wait::Outcome, move |live| {
                        ide::steps::of_selection(live, live.analysis.range(range), casts)
                    }))
                    .await?;
                steps
                    .and_then(|steps| {
                        self.show_file("steps.txt", &steps).map_err(|error| {
                            format!("The steps cannot be saved: {error}")
                        })
                    })
                    .err()
            }
            Task::Deed(Deed::FillFromTests { hole }) => {
                tokio::spawn(self.clone().fill_from_tests(
                    document.clone(),
                    document.analyze(Arc::clone).await?,
                    hole,
                ));
                None
            }
        };
        Ok(message
            .inspect(|message| self.0.outbox.message(MessageType::INFO, message))
            .map(Json::String))
    }

    async fn apply(self, document: Arc<Document>, version: i32, edits: Vec<TextEdit>) {
        if version == document.version() {
            let _ = self
                .0
                .client
                .apply_edit(to_proto::workspace_edit(
                    &document.uri,
                    version,
                    edits,
                    self.profile(),
                ))
                .await;
        } else {
            self.0.outbox.message(
                MessageType::WARNING,
                "The text has changed, so the fill was not applied.",
            );
        }
    }

    fn show_file(&self, name: &str, text: &str) -> std::io::Result<()> {
        let mut scratch = lock(&self.0.scratch);
        let folder = match &mut *scratch {
            Some(folder) => folder,
            None => {
                scratch.insert(tempfile::Builder::new().prefix("filbert-").tempdir()?)
            }
        };
        // A new path each time, since an editor would show its old copy of a known one.
        let path = tempfile::tempdir_in(folder)?.keep().join(name);
        std::fs::write(&path, text)?;
        let (server, uri) = (
            self.clone(),
            Url::from_file_path(&path)
                .ok()
                .filter(|_| self.profile().shows_documents),
        );
        match uri {
            Some(uri) => drop(tokio::spawn(async move {
                server
                    .0
                    .client
                    .show_document(ShowDocumentParams {
                        uri,
                        external: None,
                        take_focus: Some(true),
                        selection: None,
                    })
                    .await
            })),
            None => self.0.outbox.message(
                MessageType::INFO,
                &format!("The steps are in {}", path.display()),
            ),
        }
        Ok(())
    }

    /// An edit cancels the search. What it finds is offered at once, and among the hole's actions.
    async fn fill_from_tests(
        self,
        document: Arc<Document>,
        analysis: Arc<Analysis>,
        hole: usize,
    ) -> Option<()> {
        let (version, is_cancelled) =
            (analysis.version, Arc::new(AtomicBool::new(false)));
        let (flag, watched) = (is_cancelled.clone(), document.clone());
        let progress = self
            .progress("Searching for fills", move || flag.store(true, Ordering::Relaxed));
        let goes_on = move |tried: u64| {
            if tried.is_multiple_of(1 << 14) {
                progress.report(counted(tried, "candidate"));
            }
            !is_cancelled.load(Ordering::Relaxed) && watched.version() == version
        };
        let time = Duration::from_secs(lock(&self.0.settings).suggest_seconds);
        let search = ide::suggest::start(analysis.clone(), hole, time, goes_on).ok()?;
        let found = tokio::task::spawn_blocking(|| search.join())
            .await
            .ok()?
            .ok()
            .filter(|_| document.version() == version)?;
        *lock(&document.found_fills) = Some((
            version,
            hole,
            found
                .suggestions
                .iter()
                .map(ide::suggest::Suggestion::action)
                .collect(),
        ));

        let profile = self.profile();
        if found.suggestions.is_empty()
            || !(profile.shows_choices && profile.applies_edits)
        {
            let advice = if found.suggestions.is_empty() {
                ""
            } else {
                " The hole's code actions now offer the best fills."
            };
            self.0
                .outbox
                .message(MessageType::INFO, &format!("{}{advice}", found.message));
            return None;
        }
        let choices = found.suggestions.iter().take(3).map(|fill| MessageActionItem {
            title: ide::text::inert(&fill.text).into(),
            properties: Default::default(),
        });
        let choices: Vec<_> = choices.collect();
        let chosen = self
            .0
            .client
            .show_message_request(
                MessageType::INFO,
                unlinked(&found.message),
                Some(choices.clone()),
            )
            .await
            .ok()??;
        let fill = &found.suggestions
            [choices.iter().position(|choice| choice.title == chosen.title)?];
        self.apply(
            document,
            version,
            to_proto::edits(&analysis, std::slice::from_ref(&fill.edit)),
        )
        .await;
        Some(())
    }
}
