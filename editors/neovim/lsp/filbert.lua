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
      local buffer = vim.uri_to_bufnr(params.uri)
      require("filbert").receive(buffer, params.overview)
    end,
  },
  -- Live values come as inlay hints, which Neovim leaves off by default.
  on_attach = function(_, buffer)
    vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  end,
}
