-- Tests that the hints on the screen change when the values do and the text does not.

local checks = require("checks")
local terminal = require("terminal")

local PROGRAM = "let double = fun n -> 2 * n in\n[double(10), double(20), double(30)]"

--- A user's keys and messages may cause a redraw at any moment. This causes one at
--- the worst, when new hints have been asked for and have yet to come.
local REDRAW_AT_EACH_REQUEST = [[
  vim.api.nvim_create_autocmd("LspRequest", {
    callback = function(event)
      if event.data.request.type == "pending" then
        vim.cmd("redraw!")
      end
    end,
  })
]]

--- Selects the next call of `double`, whose buffer is the alternate one.
local SELECT_IN_HIDDEN_BUFFER = [[
  local buffer = vim.fn.bufnr("#")
  vim.b[buffer].filbert = nil
  require("filbert").client(buffer):request("filbert/selectCall", {
    textDocument = { uri = vim.uri_from_bufnr(buffer) },
    position = { line = 0, character = 22 },
    move = "next",
  }, function() end, buffer)
]]

local function check_redraws()
  terminal.open(PROGRAM)
  terminal.sees("the first call shows", "n = 10 ⇒ 20")
  terminal.lua(REDRAW_AT_EACH_REQUEST)
  terminal.press("f>]f")
  terminal.sees("a redraw does not keep the old hints", "n = 20 ⇒ 40")
end

local function check_hidden_buffer()
  terminal.lua("vim.cmd.enew()")
  terminal.lua(SELECT_IN_HIDDEN_BUFFER)
  terminal.wait_until("the values have changed", "vim.b[vim.fn.bufnr('#')].filbert")
  terminal.press("<C-^>")
  terminal.sees("a buffer that was hidden gets new hints", "n = 30 ⇒ 60")
end

local function check_hints_off()
  terminal.lua("vim.lsp.inlay_hint.enable(false, { bufnr = 0 })")
  terminal.lua("vim.b.filbert = nil")
  terminal.press("]f")
  terminal.wait_until("the values have changed", "vim.b.filbert")
  local is_enabled = terminal.lua("return vim.lsp.inlay_hint.is_enabled({ bufnr = 0 })")
  checks.equal("hints that the user turned off stay off", is_enabled, false)
end

local function check_stopping()
  local is_offered = terminal.lua([[
    local filbert = require("filbert")
    filbert.client(0):stop()
    return filbert.client(0) ~= nil
  ]])
  checks.equal("a server that is stopping is asked nothing", is_offered, false)
end

terminal.start()
check_redraws()
check_hidden_buffer()
check_hints_off()
check_stopping()
terminal.finish()
