-- How Neovim starts the language server. `vim.lsp.enable("filbert")` finds this
-- file by its name, and `vim.lsp.config("filbert", …)` overrides any of it.

---@type vim.lsp.Config
return {
  cmd = { "filbert", "lsp" },
  filetypes = { "hazel" },
  root_markers = { ".git" },
  -- This capability makes the server send an overview after each evaluation.
  capabilities = { experimental = { filbertOverview = true } },
  handlers = {
    ---@param params { uri: string, overview: filbert.Overview }
    ["filbert/overview"] = function(_, params)
      local buffer = require("filbert.names").buffer_of(params.uri)
      if buffer then
        require("filbert").receive(buffer, params.overview)
      end
    end,
    -- Neovim's own handler makes a buffer for any URI that it does not know.
    ---@param params lsp.PublishDiagnosticsParams
    ["textDocument/publishDiagnostics"] = function(failure, params, context)
      local buffer = require("filbert.names").buffer_of(params.uri)
      if buffer then
        params.uri = vim.uri_from_bufnr(buffer)
        vim.lsp.handlers[context.method](failure, params, context)
      end
    end,
    ["workspace/inlayHint/refresh"] = function(...)
      return require("filbert.hints").refresh(...)
    end,
    ["window/showDocument"] = function(...)
      return require("filbert.actions").show_document(...)
    end,
    ["window/showMessage"] = function(...)
      require("filbert.actions").show_message(...)
    end,
  },
  on_init = function(client)
    require("filbert.line_ends").translate_for(client)
    require("filbert.names").follow_renames()
    require("filbert.dimming").start()
    require("filbert.hints").start()
  end,
  -- Live values come as inlay hints, which Neovim leaves off by default.
  on_attach = function(_, buffer)
    vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  end,
}
