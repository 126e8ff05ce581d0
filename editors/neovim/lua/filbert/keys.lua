-- The keys that move among calls, in a program and in the inspector.

local M = {}

local COMMANDS_BY_KEYS = {
  ["]f"] = "FilbertNextCall",
  ["[f"] = "FilbertPreviousCall",
  ["<LocalLeader>n"] = "FilbertStepOver",
  ["<LocalLeader>i"] = "FilbertStepInto",
  ["<LocalLeader>o"] = "FilbertStepOut",
  ["<LocalLeader>b"] = "FilbertStepBack",
  ["<LocalLeader>t"] = "FilbertTestCalls",
}

--- The commands by their keys, without the keys that would hide or delay a mapping
--- that the current buffer already has.
---@return table<string, string>
function M.for_calls()
  local free = {}
  for keys, command in pairs(COMMANDS_BY_KEYS) do
    if vim.fn.mapcheck(keys, "n") == "" then
      free[keys] = command
    end
  end
  return free
end

return M
