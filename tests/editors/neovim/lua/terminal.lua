-- A second Neovim in a terminal, for tests of real keys and of the screen.
--
-- Keys go to its input queue, as a keyboard's do. A socket lets the test ask
-- about its state, and the terminal's buffer holds what a user would see.

local checks = require("checks")

local M = {}

local channel
local terminal

--- Runs Lua in the other Neovim, after the keys that were sent before.
function M.lua(code, ...)
  return vim.rpcrequest(channel, "nvim_exec_lua", code, { ... })
end

function M.press(keys)
  vim.rpcrequest(channel, "nvim_input", keys)
end

--- Waits until a Lua expression holds in the other Neovim.
function M.wait_until(what, expression)
  checks.wait_until(what, function()
    return M.lua("return not not (" .. expression .. ")")
  end)
end

--- Tells whether the other Neovim is waiting at a prompt such as "Press ENTER".
function M.is_prompting()
  return vim.rpcrequest(channel, "nvim_get_mode").blocking
end

function M.text()
  return M.lua([[return table.concat(vim.fn.getline(1, "$"), "\n")]])
end

function M.screen()
  return checks.text(terminal)
end

function M.sees(what, text)
  checks.eventually(what, function()
    return checks.contains(M.screen(), text)
  end)
end

--- Opens a program in a new file, and waits for its values.
function M.open(text)
  M.press("<Esc>")
  M.lua("vim.cmd.edit(...)", checks.write(text))
  M.wait_until("the program is evaluated", "vim.b.filbert")
end

--- Starts the other Neovim, on a screen of the usual size unless one is given.
function M.start(size)
  if size then
    vim.o.columns = size.width
    vim.o.lines = size.height
    -- In a script, a window that exists keeps its old size.
    vim.cmd.tabnew()
  end

  local socket = vim.fs.joinpath(checks.folder, "socket")
  local command = { vim.v.progpath, "-u", "NORC", "-i", "NONE", "-n", "--listen", socket }
  -- At "Press ENTER" Neovim answers nothing, so an error would hang the test.
  local options = "set messagesopt=wait:0,history:100 rtp+=%s/editors/neovim"
  vim.list_extend(command, { "--cmd", options:format(vim.env.ROOT) })

  vim.fn.jobstart(command, { term = true })
  terminal = vim.api.nvim_get_current_buf()
  M.sees("a Neovim starts in a terminal", "[No Name]")
  channel = vim.fn.sockconnect("pipe", socket, { rpc = true })
end

--- Checks that the other Neovim showed no error. It ends with this one.
function M.finish()
  checks.equal("no error was shown", M.lua("return vim.v.errmsg"), "")
end

return M
