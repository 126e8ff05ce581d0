-- Makes the server's lines and columns those of the buffer.
--
-- In a file with mixed line ends, Neovim keeps a carriage return inside a line,
-- shows it as `^M`, and counts it as a column. In the protocol it ends a line,
-- so the two would disagree on every place after it. The server is therefore
-- sent a blank for it, which is as wide, and `\n` for each real line end.

local names = require("filbert.names")

local M = {}

--- The whole text of a buffer, as the server is to have it.
---@param buffer integer
---@return string
local function text_of(buffer)
  local lines = vim.api.nvim_buf_get_lines(buffer, 0, -1, true)
  local text = table.concat(lines, "\n"):gsub("\r", " ")
  return text .. "\n"
end

--- Translates the changes that Neovim has collected for a buffer.
---@param buffer integer
---@param changes lsp.TextDocumentContentChangeEvent[]
---@return lsp.TextDocumentContentChangeEvent[]
local function translated(buffer, changes)
  local copies = {}
  for index, change in ipairs(changes) do
    local text = change.text
    if vim.bo[buffer].fileformat == "dos" then
      text = text:gsub("\r\n", "\n")
    end

    -- With Mac line ends, only the buffer can tell which of these end a line.
    if text:find("\r") then
      return { { text = text_of(buffer) } }
    end
    copies[index] = { range = change.range, text = text }
  end
  return copies
end

--- Translates a notification, if it has text. Other servers may be sent the
--- same parameters, so they are copied.
---@param method string
---@param params table?
---@return table? params
local function translated_params(method, params)
  local is_open = method == "textDocument/didOpen"
  local is_change = method == "textDocument/didChange"
  local buffer = (is_open or is_change) and names.buffer_of(params.textDocument.uri)
  if not buffer then
    return params
  end

  local document = params.textDocument
  if is_open then
    local opened = vim.tbl_extend("force", document, { text = text_of(buffer) })
    return { textDocument = opened }
  end
  return {
    textDocument = document,
    contentChanges = translated(buffer, params.contentChanges),
  }
end

--- Translates all the text that a client sends from now on.
---@param client vim.lsp.Client
function M.translate_for(client)
  -- Neovim sends the changes that are pending before it gets this far, so a
  -- buffer is at the version that the notification names.
  local notify = client.rpc.notify
  client.rpc.notify = function(method, params)
    return notify(method, translated_params(method, params))
  end
end

return M
