-- Sets up each Hazel buffer: its options, its keys, its completion and its
-- highlighting.

-- The indentation that `filbert fmt` writes.
local INDENT_WIDTH = 2

local COMMANDS_BY_KEYS = {
  ["]h"] = "FilbertNextHole",
  ["[h"] = "FilbertPreviousHole",
  ["]i"] = "FilbertNextInstance",
  ["[i"] = "FilbertPreviousInstance",
}

local buffer = vim.api.nvim_get_current_buf()

--- The commands that take all this back when the file type changes.
local undo = {
  "setlocal comments< commentstring< completeopt< iskeyword<",
  "setlocal expandtab< shiftwidth< softtabstop<",
  "call v:lua.require'filbert.completion'.stop(bufnr())",
  "call v:lua.vim.treesitter.stop()",
}

---@param mode string
---@param keys string
---@param action string|function
---@param options vim.keymap.set.Opts
local function map(mode, keys, action, options)
  vim.keymap.set(mode, keys, action, vim.tbl_extend("force", options, { buffer = true }))
  table.insert(undo, ("silent! execute '%sunmap <buffer> %s'"):format(mode, keys))
end

vim.bo.commentstring = "# %s #"
-- By default `#` counts as the start of a line comment, which `J` would delete.
vim.bo.comments = ""
vim.opt_local.iskeyword:append("'")
vim.bo.expandtab = true
vim.bo.shiftwidth = INDENT_WIDTH
vim.bo.softtabstop = INDENT_WIDTH

local keys_for_calls = require("filbert.keys").for_calls()
for keys, command in pairs(vim.tbl_extend("error", COMMANDS_BY_KEYS, keys_for_calls)) do
  map("n", keys, ("<Cmd>%s<CR>"):format(command), { desc = command })
end

for _, mapping in ipairs(require("filbert.comment").mappings()) do
  local options = { expr = true, desc = "Toggle comment" }
  map(mapping.mode, mapping.keys, mapping.action, options)
end

vim.b.undo_ftplugin = table.concat(undo, " | ")

require("filbert.names").name_if_unnamed(buffer)
require("filbert.completion").start(buffer)
require("filbert.parser").highlight(buffer)
