vim.bo.commentstring = "# %s #"
vim.bo.expandtab = true
vim.bo.shiftwidth = 2
vim.bo.softtabstop = 2
vim.b.undo_ftplugin = "setlocal commentstring< expandtab< shiftwidth< softtabstop<"

for keys, command in pairs({
  ["]h"] = "FilbertNextHole",
  ["[h"] = "FilbertPreviousHole",
  ["]i"] = "FilbertNextInstance",
  ["[i"] = "FilbertPreviousInstance",
}) do
  vim.keymap.set("n", keys, "<Cmd>" .. command .. "<CR>", { buffer = true, desc = command })
end

require("filbert.parser").highlight(vim.api.nvim_get_current_buf())
