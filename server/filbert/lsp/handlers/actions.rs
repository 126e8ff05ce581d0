//! Offers code actions, in the form that the client can take.
//!
//! An action either edits the text, as "Fill with n" does, or carries a
//! command, as "Evaluate" does. For a client that takes only commands, an edit
//! is wrapped in one too.

use std::time::Duration;

use filbert_ide::{
    Analysis, Live,
    actions::{self, Action, ActionKind},
    calls::{CallAction, call_actions, is_in_failed_test},
    text::inert,
};
use tower_lsp::{
    jsonrpc::Result,
    lsp_types::{
        CodeAction, CodeActionKind, CodeActionOrCommand, CodeActionParams,
        CodeActionResponse, CodeActionTriggerKind, Command, Position, Url,
    },
};

use crate::lsp::{
    convert::{from_proto, to_proto},
    invocation::{CallCommand, Invocation, InvokedEffect},
    profile::ClientProfile,
    server::Server,
    workspace::document::POP_UP_PATIENCE,
};

/// The actions at a cursor or a selection.
pub async fn code_actions(
    server: &Server,
    params: CodeActionParams,
) -> Result<Option<CodeActionResponse>> {
    let document = server.workspace.document(&params.text_document.uri)?;
    let profile = server.peer.profile();
    let uri = document.uri.clone();
    let found_fills = document.found_fills();

    // Some editors ask at every move of the cursor, and those requests must not
    // wait for calls.
    let is_automatic =
        params.context.trigger_kind == Some(CodeActionTriggerKind::AUTOMATIC);
    let patience = if is_automatic { Duration::ZERO } else { POP_UP_PATIENCE };

    let question = move |analysis: &Analysis, live: Option<Live>| {
        let range = from_proto::range(analysis, params.range);

        // What a search has found for this very hole comes first.
        let mut offered = Vec::new();
        if let Some(found) = &found_fills
            && analysis.hole_at(range.start()) == Some(found.hole)
            && found.analysis.text() == analysis.text()
        {
            offered.extend_from_slice(&found.actions);
        }
        offered.extend(actions::actions(analysis, live, range));

        let is_wanted =
            |kind| params.context.only.as_ref().is_none_or(|only| is_among(kind, only));
        offered.retain(|action| is_wanted(action.kind));

        // The moves among calls come after the edits, and before the other
        // commands. On a failed test they count as mends, which editors list
        // first.
        let first_command =
            offered.iter().position(|action| action.kind == ActionKind::Run);
        let later = offered.split_off(first_command.unwrap_or(offered.len()));
        let is_mend = live.is_some_and(|live| is_in_failed_test(live, range.start()));
        let kind = if is_mend { ActionKind::Mend } else { ActionKind::Run };
        let live = live.filter(|_| is_wanted(kind));
        let moves =
            live.map(|live| call_actions(live, range.start())).unwrap_or_default();

        let converter = ActionConverter { analysis, uri: &uri, profile };
        let convert = |action| converter.convert(action);
        let moves = moves
            .into_iter()
            .map(|action| converter.call_action(action, kind, params.range.start));
        let earlier = offered.into_iter().filter_map(convert);
        earlier
            .chain(moves)
            .chain(later.into_iter().filter_map(convert))
            .collect()
    };
    document
        .unless_edited(document.consult(patience, question))
        .await
        .map(Some)
}

fn is_among(kind: ActionKind, wanted_kinds: &[CodeActionKind]) -> bool {
    let kind = protocol_kind(kind);
    wanted_kinds.iter().any(|wanted| includes(wanted, &kind))
}

/// Whether one kind includes another. Kinds are paths with dots: `refactor`
/// includes itself and `refactor.rewrite`, and the empty kind includes all.
fn includes(general: &CodeActionKind, specific: &CodeActionKind) -> bool {
    if general.as_str().is_empty() {
        return true;
    }
    let rest = specific.as_str().strip_prefix(general.as_str());
    rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}

fn protocol_kind(kind: ActionKind) -> CodeActionKind {
    match kind {
        ActionKind::Fill | ActionKind::Mend => CodeActionKind::QUICKFIX,
        ActionKind::Rewrite => CodeActionKind::REFACTOR_REWRITE,
        ActionKind::Run => CodeActionKind::EMPTY,
    }
}

/// Turns the actions for one version of a document into the protocol's types.
struct ActionConverter<'a> {
    analysis: &'a Analysis,
    uri: &'a Url,
    profile: ClientProfile,
}

impl ActionConverter<'_> {
    /// The action as the client takes it. None if it cannot carry it out.
    fn convert(&self, action: Action) -> Option<CodeActionOrCommand> {
        if self.profile.action_literals {
            Some(CodeActionOrCommand::CodeAction(self.literal(action)))
        } else {
            self.bare_command(action).map(CodeActionOrCommand::Command)
        }
    }

    /// A move among calls from a cursor, as the client takes it.
    fn call_action(
        &self,
        action: CallAction,
        kind: ActionKind,
        position: Position,
    ) -> CodeActionOrCommand {
        let CallAction { title, destination, moves_cursor } = action;
        let select = CallCommand::SelectCall { position, destination, moves_cursor };
        let command = self.command(&title, InvokedEffect::Go(select));
        if !self.profile.action_literals {
            return CodeActionOrCommand::Command(command);
        }
        CodeActionOrCommand::CodeAction(CodeAction {
            title: command.title.clone(),
            kind: Some(protocol_kind(kind)),
            command: Some(command),
            ..Default::default()
        })
    }

    /// The action with its kind, and with an edit that the client applies.
    fn literal(&self, action: Action) -> CodeAction {
        let fixed = actions::habit_fixed_by(self.analysis, &action)
            .map(|found| to_proto::diagnostic(self.analysis, found, self.profile));
        let edit = (!action.edits.is_empty()).then(|| {
            let edits = to_proto::edits(self.analysis, &action.edits);
            to_proto::workspace_edit(self.uri, self.analysis.version, edits, self.profile)
        });
        let command = action
            .command
            .map(|command| self.command(&action.title, InvokedEffect::Perform(command)));

        CodeAction {
            title: inert(&action.title).into(),
            kind: Some(protocol_kind(action.kind)),
            is_preferred: fixed.is_some().then_some(true),
            diagnostics: fixed.map(|diagnostic| vec![diagnostic]),
            edit,
            command,
            ..Default::default()
        }
    }

    /// The action as nothing but a command. Its edits go back to the server,
    /// which then asks the client to apply them, if the client can be asked.
    fn bare_command(&self, action: Action) -> Option<Command> {
        let effect = match action.command {
            Some(command) => InvokedEffect::Perform(command),
            None if self.profile.applies_edits => InvokedEffect::Apply {
                edits: to_proto::edits(self.analysis, &action.edits),
            },
            None => return None,
        };
        Some(self.command(&action.title, effect))
    }

    /// A command that holds only for this version of the text.
    fn command(&self, title: &str, effect: InvokedEffect) -> Command {
        let version = Some(self.analysis.version);
        Invocation { uri: self.uri.clone(), version, effect }.into_command(title)
    }
}
