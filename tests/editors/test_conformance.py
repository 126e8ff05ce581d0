"""Checks the server's answers with a client that is not ours, pytest-lsp.

The client announces the capabilities of a real editor, and warns about any answer
that uses more than those. Here such a warning is an error. Each test runs once for
each editor, and once for a client that announces nothing.
"""

import asyncio

import pytest
import pytest_lsp
from lsprotocol import types
from pytest_lsp import ClientServerConfig, LanguageClient, client_capabilities

pytestmark = [
    pytest.mark.asyncio,
    pytest.mark.filterwarnings("error::pytest_lsp.LspSpecificationWarning"),
]

EDITORS = ["visual-studio-code", "neovim@v0.6", "neovim@v0.11", "emacs", None]

URI = "file:///project/main.hz"
DOCUMENT = types.TextDocumentIdentifier(URI)

# It has a hole, an unbound name, and a blank too many before `==`.
TEXT = """\
# Doubles. #
let twice: Int -> Int = fun n ->
  n * 2 + ?
in
test twice(1)  == 2 end;
twice(nope)
"""

WHOLE_TEXT = types.Range(types.Position(0, 0), types.Position(6, 0))
DEFINITION = types.Position(1, 4)
PARAMETER_USE = types.Position(2, 2)
HOLE = types.Position(2, 10)
# Two places in `twice(nope)`.
CALLEE = types.Position(5, 2)
ARGUMENT = types.Position(5, 7)

# The name `twice` is in its definition, the test and the last line.
OCCURRENCES = 3

# How long a wait may take. Only a failure or a very busy machine comes near.
PATIENCE_SECONDS = 120


@pytest_lsp.fixture(
    params=EDITORS,
    config=ClientServerConfig(server_command=["filbert", "lsp"]),
)
async def client(request, lsp_client: LanguageClient):
    """Starts a server for one editor, and opens the text in it."""
    # pytest-lsp has no handlers of its own for these requests.
    changed = lsp_client.hints_changed = asyncio.Event()
    lsp_client.feature(types.WORKSPACE_INLAY_HINT_REFRESH)(lambda *_: changed.set())
    lsp_client.feature(types.WORKSPACE_CODE_LENS_REFRESH)(lambda *_: None)

    editor = request.param
    capabilities = client_capabilities(editor) if editor else types.ClientCapabilities()
    await lsp_client.initialize_session(types.InitializeParams(capabilities=capabilities))

    document = types.TextDocumentItem(URI, "hazel", version=1, text=TEXT)
    lsp_client.text_document_did_open(types.DidOpenTextDocumentParams(document))
    await lsp_client.wait_for_notification(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
    yield
    await lsp_client.shutdown_session()


async def test_diagnostics_hints_and_lenses(client: LanguageClient):
    assert any("nope" in diagnostic.message for diagnostic in client.diagnostics[URI])

    params = types.InlayHintParams(DOCUMENT, WHOLE_TEXT)
    hints = await client.text_document_inlay_hint_async(params)
    assert any("?1:2 n = 1" in hint.label for hint in hints)

    lenses = await client.text_document_code_lens_async(types.CodeLensParams(DOCUMENT))
    assert len(lenses) == 2


async def test_help_at_the_cursor(client: LanguageClient):
    hover = await client.text_document_hover_async(types.HoverParams(DOCUMENT, CALLEE))
    assert "Int -> Int" in hover.contents.value
    assert "Doubles." in hover.contents.value

    params = types.CompletionParams(DOCUMENT, HOLE)
    completions = await client.text_document_completion_async(params)
    assert completions.items[0].label == "n"

    params = types.SignatureHelpParams(DOCUMENT, ARGUMENT)
    signature_help = await client.text_document_signature_help_async(params)
    assert signature_help.signatures[0].label == "twice(n: Int) -> Int"

    cursor = types.Range(HOLE, HOLE)
    params = types.CodeActionParams(DOCUMENT, cursor, types.CodeActionContext([]))
    actions = await client.text_document_code_action_async(params)
    assert any(action.title == "Evaluate" for action in actions)


async def test_calls(client: LanguageClient):
    async def hint_labels() -> str:
        params = types.InlayHintParams(DOCUMENT, WHOLE_TEXT)
        hints = await client.text_document_inlay_hint_async(params)
        return " ".join(hint.label for hint in hints)

    async def sees_hint(text: str) -> None:
        # A client that can be told to refresh may get the hints of calls later.
        while text not in await hint_labels():
            await asyncio.wait_for(client.hints_changed.wait(), PATIENCE_SECONDS)
            client.hints_changed.clear()

    # The first call to show is that of the result's instance, and the next goes round.
    await sees_hint("call 2 of 2")

    cursor = types.Range(PARAMETER_USE, PARAMETER_USE)
    params = types.CodeActionParams(DOCUMENT, cursor, types.CodeActionContext([]))
    actions = await client.text_document_code_action_async(params)
    assert {"Next call", "Go to caller"} <= {action.title for action in actions}

    # lsprotocol reads an action's command as a string, so it is written out here.
    task = {"uri": URI, "command": "selectCall", "move": "next", "movesCursor": True}
    position = {"line": PARAMETER_USE.line, "character": PARAMETER_USE.character}
    params = types.ExecuteCommandParams("filbert.act", [{**task, "position": position}])
    await client.workspace_execute_command_async(params)
    await sees_hint("call 1 of 2")


async def test_navigation(client: LanguageClient):
    params = types.DefinitionParams(DOCUMENT, CALLEE)
    definition = await client.text_document_definition_async(params)
    assert definition.range.start == DEFINITION

    context = types.ReferenceContext(include_declaration=True)
    params = types.ReferenceParams(context, DOCUMENT, CALLEE)
    references = await client.text_document_references_async(params)
    assert len(references) == OCCURRENCES

    params = types.DocumentSymbolParams(DOCUMENT)
    symbols = await client.text_document_document_symbol_async(params)
    assert [symbol.name for symbol in symbols] == ["twice"]

    found = await client.workspace_symbol_async(types.WorkspaceSymbolParams("twc"))
    assert len(found) == 1


async def test_edits(client: LanguageClient):
    params = types.RenameParams(DOCUMENT, CALLEE, "double")
    rename = await client.text_document_rename_async(params)
    # Only some editors take edits that carry a version.
    if rename.document_changes:
        assert len(rename.document_changes[0].edits) == OCCURRENCES
    else:
        assert len(rename.changes[URI]) == OCCURRENCES

    options = types.FormattingOptions(tab_size=2, insert_spaces=True)
    params = types.DocumentFormattingParams(DOCUMENT, options)
    edits = await client.text_document_formatting_async(params)
    assert {edit.new_text for edit in edits} == {" "}


async def test_structure(client: LanguageClient):
    params = types.FoldingRangeParams(DOCUMENT)
    folds = await client.text_document_folding_range_async(params)
    assert folds[0].end_line == 3

    params = types.SelectionRangeParams(DOCUMENT, [HOLE])
    selections = await client.text_document_selection_range_async(params)
    assert selections[0].parent

    # A token takes five numbers, and the text has more than ten tokens.
    params = types.SemanticTokensParams(DOCUMENT)
    tokens = await client.text_document_semantic_tokens_full_async(params)
    assert len(tokens.data) > 5 * 10
