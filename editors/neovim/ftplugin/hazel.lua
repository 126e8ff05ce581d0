-- Sets up each Hazel buffer: its options, its keys and its highlighting.

-- The indentation that `filbert fmt` writes.
local INDENT_WIDTH = 2

local COMMANDS_BY_KEYS = {
  ["]h"] = "FilbertNextHole",
  ["[h"] = "FilbertPreviousHole",
  ["]i"] = "FilbertNextInstance",
  ["[i"] = "FilbertPreviousInstance",
}

vim.bo.commentstring = "# %s #"
vim.bo.expandtab = true
vim.bo.shiftwidth = INDENT_WIDTH
vim.bo.softtabstop = INDENT_WIDTH
vim.b.undo_ftplugin = "setlocal commentstring< expandtab< shiftwidth< softtabstop<"

for keys, command in pairs(COMMANDS_BY_KEYS) do
  local action = ("<Cmd>%s<CR>"):format(command)
  vim.keymap.set("n", keys, action, { buffer = true, desc = command })
end

require("filbert.parser").highlight(vim.api.nvim_get_current_buf())
