-- Runs when Neovim starts: enables the language server and defines the
-- :Filbert… commands. A command loads its module only when it is used, so that
-- starting stays quick.

if vim.fn.has("nvim-0.11") == 0 then
  vim.notify("Filbert needs Neovim 0.11 or later.", vim.log.levels.ERROR)
  return
end

--- Filbert's own highlight groups, which no colour scheme knows, and their looks.
local HIGHLIGHT_LINKS = {
  ["@lsp.type.hole.hazel"] = "Todo",
  FilbertSelected = "CursorLine",
  FilbertSkipped = "DiagnosticUnnecessary",
  FilbertUntested = "DiffDelete",
}

for group, link in pairs(HIGHLIGHT_LINKS) do
  vim.api.nvim_set_hl(0, group, { link = link, default = true })
end
vim.lsp.enable("filbert")

-- A command is told the lines of its range, but not how the range was written.
vim.api.nvim_create_autocmd("CmdlineLeave", {
  group = vim.api.nvim_create_augroup("filbert.region", {}),
  pattern = ":",
  callback = function()
    local command_line = vim.fn.getcmdline()
    if command_line:find("Filbert") then
      require("filbert.region").note_command_line(command_line)
    end
  end,
})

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
  local region = require("filbert.region").of_command(arguments)
  require("filbert").act({ command = "evaluate" }, region)
end, { desc = "Evaluate the program or a range", range = true })

command("FilbertSteps", function(arguments)
  local region = require("filbert.region").of_command(arguments)
  require("filbert").act({ command = "showSteps", casts = false }, region)
end, { desc = "Show the steps from the cursor, or of a range", range = true })

command("FilbertContinue", function()
  require("filbert").act({ command = "continue" })
end, { desc = "Give paused items more steps" })

command("FilbertInspector", function()
  require("filbert.inspector").toggle()
end, { desc = "Open or close the live context window" })

---@param name string
---@param move string As `filbert/selectCall` names it.
---@param description string
local function call_command(name, move, description)
  command(name, function()
    require("filbert.calls").select({ move = move })
  end, { desc = description })
end

call_command("FilbertNextCall", "next", "Select the function's next call")
call_command("FilbertPreviousCall", "previous", "Select the function's previous call")
call_command("FilbertStepOver", "over", "Go to the first call after the selected one")
call_command("FilbertStepInto", "into", "Go into the call at the cursor")
call_command("FilbertStepOut", "out", "Go to the caller")
call_command("FilbertStepBack", "back", "Go to the call before the selected one")
call_command("FilbertTestCalls", "test", "Show the calls of the test at the cursor")

command("FilbertDimming", function()
  require("filbert.dimming").toggle()
end, { desc = "Turn the dimming of skipped code off or on" })

command("FilbertCoverage", function()
  require("filbert.coverage").toggle()
end, { desc = "Show or hide the marks on code that no test reaches" })
