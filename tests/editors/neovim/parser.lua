-- Tests that highlighting starts after a damaged parser and a failed build.

local checks = require("checks")

-- A cache of the test's own has no parser in it yet.
vim.env.XDG_CACHE_HOME = checks.folder
local parser = require("filbert.parser")

local warnings = {}
vim.notify = function(message)
  table.insert(warnings, message)
end

vim.fn.mkdir(vim.fs.dirname(parser.library), "p")
vim.fn.writefile({ "damaged" }, parser.library)

local compiler = vim.env.CC or "cc"
vim.env.CC = compiler .. " --no-such-option"
checks.open("1")
local first = vim.api.nvim_get_current_buf()
checks.eventually("a failed build is reported", function()
  return #warnings == 1
end)
vim.cmd("checkhealth filbert")
checks.sees_window("the health check says why", { "did not build", "no-such-option" })

vim.env.CC = compiler
checks.open("2")
local second = vim.api.nvim_get_current_buf()
checks.eventually("the next file builds the parser for both", function()
  return checks.is_highlighted(first) and checks.is_highlighted(second)
end)
