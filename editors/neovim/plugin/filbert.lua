if vim.fn.has("nvim-0.11") == 0 then
  vim.notify("Filbert needs Neovim 0.11 or later.", vim.log.levels.ERROR)
  return
end

vim.api.nvim_set_hl(0, "@lsp.type.hole.hazel", { link = "Todo", default = true })
vim.lsp.enable("filbert")

---@param name string
---@param description string
---@param run fun(filbert: filbert.Module, arguments: vim.api.keyset.create_user_command.command_args)
local function command(name, description, run)
  vim.api.nvim_create_user_command("Filbert" .. name, function(arguments)
    run(require("filbert"), arguments)
  end, { desc = description, range = name == "Evaluate" or name == "Steps" })
end

command("NextHole", "Go to the next hole", function(filbert)
  filbert.go_to_hole(1)
end)
command("PreviousHole", "Go to the previous hole", function(filbert)
  filbert.go_to_hole(-1)
end)
command("NextInstance", "Select the hole's next instance", function(filbert)
  filbert.select({ step = 1 })
end)
command("PreviousInstance", "Select the hole's previous instance", function(filbert)
  filbert.select({ step = -1 })
end)
command("Evaluate", "Evaluate the program or the selection", function(filbert, arguments)
  filbert.act({ command = "evaluate" }, arguments.range > 0)
end)
command("Steps", "Show the steps of the program or the selection", function(filbert, arguments)
  filbert.act({ command = "showSteps", casts = false }, arguments.range > 0)
end)
command("Continue", "Give paused items more steps", function(filbert)
  filbert.act({ command = "continue" }, false)
end)
command("Inspector", "Open or close the live context window", function()
  require("filbert.inspector").toggle()
end)
