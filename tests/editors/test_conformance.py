"""A client that is not ours, pytest-lsp, checks each answer against what real editors announce."""

import warnings

import pytest
import pytest_lsp
from lsprotocol import types
from pytest_lsp import ClientServerConfig, LanguageClient, LspSpecificationWarning, client_capabilities

URI = "file:///project/main.hz"
TEXT = "# Doubles. #\nlet twice: Int -> Int = fun n ->\n  n * 2 + ?\nin\ntest twice(1)  == 2 end;\ntwice(nope)\n"
DOCUMENT = types.TextDocumentIdentifier(URI)
WHOLE = types.Range(types.Position(0, 0), types.Position(6, 0))
HOLE, CALL = types.Position(2, 10), types.Position(5, 2)


@pytest_lsp.fixture(
    params=["visual-studio-code", "neovim@v0.6", "neovim@v0.11", "emacs", None],
    config=ClientServerConfig(server_command=["filbert", "lsp"]),
)
async def client(request, lsp_client: LanguageClient):
    for method in (types.WORKSPACE_INLAY_HINT_REFRESH, types.WORKSPACE_CODE_LENS_REFRESH):
        lsp_client.feature(method)(lambda *_: None)
    capabilities = client_capabilities(request.param) if request.param else types.ClientCapabilities()
    await lsp_client.initialize_session(types.InitializeParams(capabilities=capabilities))
    yield
    await lsp_client.shutdown_session()


@pytest.mark.asyncio
async def test_every_answer_suits_the_client(client: LanguageClient):
    warnings.simplefilter("error", LspSpecificationWarning)
    client.text_document_did_open(types.DidOpenTextDocumentParams(types.TextDocumentItem(URI, "hazel", 1, TEXT)))
    await client.wait_for_notification(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
    assert any("nope" in found.message for found in client.diagnostics[URI])

    hints = await client.text_document_inlay_hint_async(types.InlayHintParams(DOCUMENT, WHOLE))
    assert any("n = 1" in hint.label for hint in hints)
    hover = await client.text_document_hover_async(types.HoverParams(DOCUMENT, CALL))
    assert "Int -> Int" in hover.contents.value and "Doubles." in hover.contents.value
    completions = await client.text_document_completion_async(types.CompletionParams(DOCUMENT, HOLE))
    assert completions.items[0].label == "n"
    context = types.CodeActionContext([])
    actions = await client.text_document_code_action_async(types.CodeActionParams(DOCUMENT, types.Range(HOLE, HOLE), context))
    assert any(action.title == "Evaluate" for action in actions)
    signature = await client.text_document_signature_help_async(types.SignatureHelpParams(DOCUMENT, types.Position(5, 7)))
    assert signature.signatures[0].label == "twice(n: Int) -> Int"
    definition = await client.text_document_definition_async(types.DefinitionParams(DOCUMENT, CALL))
    assert definition.range.start == types.Position(1, 4)
    references = await client.text_document_references_async(types.ReferenceParams(types.ReferenceContext(True), DOCUMENT, CALL))
    assert len(references) == 3
    renamed = await client.text_document_rename_async(types.RenameParams(DOCUMENT, CALL, "double"))
    assert len(renamed.document_changes[0].edits if renamed.document_changes else renamed.changes[URI]) == 3
    symbols = await client.text_document_document_symbol_async(types.DocumentSymbolParams(DOCUMENT))
    assert [symbol.name for symbol in symbols] == ["twice"]
    assert len(await client.workspace_symbol_async(types.WorkspaceSymbolParams("twc"))) == 1
    edits = await client.text_document_formatting_async(types.DocumentFormattingParams(DOCUMENT, types.FormattingOptions(2, True)))
    assert {edit.new_text for edit in edits} == {" "}
    assert (await client.text_document_folding_range_async(types.FoldingRangeParams(DOCUMENT)))[0].end_line == 3
    assert (await client.text_document_selection_range_async(types.SelectionRangeParams(DOCUMENT, [HOLE])))[0].parent
    assert len(await client.text_document_code_lens_async(types.CodeLensParams(DOCUMENT))) == 2
    assert len((await client.text_document_semantic_tokens_full_async(types.SemanticTokensParams(DOCUMENT))).data) > 50
