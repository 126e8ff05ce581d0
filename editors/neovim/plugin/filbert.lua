-- Runs when Neovim starts: enables the language server and defines the
-- :Filbert… commands. A command loads its module only when it is used, so that
-- starting stays quick.

if vim.fn.has("nvim-0.11") == 0 then
  vim.notify("Filbert needs Neovim 0.11 or later.", vim.log.levels.ERROR)
  return
end

-- `hole` is a semantic token of Filbert's own, which no colour scheme knows.
vim.api.nvim_set_hl(0, "@lsp.type.hole.hazel", { link = "Todo", default = true })
vim.lsp.enable("filbert")

local command = vim.api.nvim_create_user_command

command("FilbertNextHole", function()
  require("filbert").go_to_hole(1)
end, { desc = "Go to the next hole" })

command("FilbertPreviousHole", function()
  require("filbert").go_to_hole(-1)
end, { desc = "Go to the previous hole" })

command("FilbertNextInstance", function()
  require("filbert").select({ step = 1 })
end, { desc = "Select the hole's next instance" })

command("FilbertPreviousInstance", function()
  require("filbert").select({ step = -1 })
end, { desc = "Select the hole's previous instance" })

command("FilbertEvaluate", function(arguments)
  local has_selection = arguments.range > 0
  require("filbert").act({ command = "evaluate" }, has_selection)
end, { desc = "Evaluate the program or the selection", range = true })

command("FilbertSteps", function(arguments)
  local has_selection = arguments.range > 0
  require("filbert").act({ command = "showSteps", casts = false }, has_selection)
end, { desc = "Show the steps of the program or the selection", range = true })

command("FilbertContinue", function()
  require("filbert").act({ command = "continue" })
end, { desc = "Give paused items more steps" })

command("FilbertInspector", function()
  require("filbert.inspector").toggle()
end, { desc = "Open or close the live context window" })
