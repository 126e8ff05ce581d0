---@type vim.lsp.Config
return {
  cmd = { "filbert", "lsp" },
  filetypes = { "hazel" },
  root_markers = { ".git" },
  capabilities = { experimental = { filbertOverview = true } },
  handlers = {
    ---@param params { uri: string, overview: filbert.Overview }
    ["filbert/overview"] = function(_, params)
      require("filbert").receive(vim.uri_to_bufnr(params.uri), params.overview)
    end,
  },
  on_attach = function(_, buffer)
    vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  end,
}
