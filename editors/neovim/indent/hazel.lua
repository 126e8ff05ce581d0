-- Indents each Hazel buffer as `filbert fmt` does, while typing and with `=`.

if vim.b.did_indent then
  return
end
vim.b.did_indent = true

local indent = require("filbert.indent")

vim.bo.indentexpr = "v:lua.require'filbert.indent'.of_line(v:lnum)"
vim.bo.indentkeys = indent.keys()
indent.watch_names(vim.api.nvim_get_current_buf())

vim.b.undo_indent = "setlocal indentexpr< indentkeys<"
  .. " | autocmd! filbert.indent * <buffer>"
