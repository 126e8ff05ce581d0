-- Opens the completion menu while a name is typed.
--
-- Nothing in the menu is selected, so it never takes Enter and inserts nothing
-- until the user picks an entry with CTRL-N. `vim.lsp.completion` would open it
-- only after a dot, and shows an answer even if the user has typed on since.

local filbert = require("filbert")

local M = {}

-- These plug-ins have menus of their own, which one more would cover.
local COMPLETION_PLUGINS = { "blink.cmp", "cmp", "coq", "mini.completion" }

local group = vim.api.nvim_create_augroup("filbert.completion", {})

--- Tells whether the user leaves the menu to this module.
---@return boolean
local function is_wanted()
  local choice = vim.g.filbert_completion
  if choice ~= nil then
    return choice ~= false and choice ~= 0
  end
  local has_own_menu = vim.fn.exists("+autocomplete") == 1 and vim.o.autocomplete
  local has_plugin = vim.iter(COMPLETION_PLUGINS):any(function(name)
    return package.loaded[name] ~= nil
  end)
  return not has_own_menu and not has_plugin
end

--- Describes the moment, so that an answer can tell whether it is too late.
---@return table
local function moment()
  return {
    buffer = vim.api.nvim_get_current_buf(),
    changedtick = vim.b.changedtick,
    cursor = vim.api.nvim_win_get_cursor(0),
    is_inserting = vim.startswith(vim.fn.mode(), "i"),
    selected = vim.fn.complete_info({ "selected" }).selected,
  }
end

--- Makes an entry of the menu. A keyword's entry is the keyword alone, without
--- its snippet, since the user is in the middle of typing the form.
---@param item lsp.CompletionItem
---@return vim.v.completed_item
local function entry(item)
  local documentation = item.documentation
  local info = type(documentation) == "table" and documentation.value or documentation
  return { word = item.label, menu = item.detail, info = info }
end

---@param items lsp.CompletionItem[] Best first. All replace the same text.
---@param encoding string What the columns of the items count.
local function show(items, encoding)
  local line = vim.api.nvim_get_current_line()
  local start = vim.str_byteindex(line, encoding, items[1].textEdit.range.start.character)
  local typed_length = vim.fn.col(".") - 1 - start

  -- Closing the last menu may indent the line, and so move the word.
  vim.fn.complete(vim.fn.col("."), {})

  vim.opt_local.completeopt = { "menuone", "noselect", "popup" }
  vim.fn.complete(vim.fn.col(".") - typed_length, vim.tbl_map(entry, items))
end

--- Asks for the completions at the cursor, and shows them if they come in time.
local function complete()
  local client = filbert.client(0)
  if not client or not is_wanted() then
    return
  end
  local asked_at = moment()
  filbert.request(0, "textDocument/completion", {}, function(list)
    if #list.items > 0 and vim.deep_equal(moment(), asked_at) then
      show(list.items, client.offset_encoding)
    end
  end)
end

--- Stops opening the menu in a buffer.
---@param buffer integer
function M.stop(buffer)
  vim.api.nvim_clear_autocmds({ group = group, buffer = buffer })
end

--- Opens the menu in a buffer after each character of a name, and after a dot.
---@param buffer integer
function M.start(buffer)
  M.stop(buffer)

  -- The text also changes when the user deletes, or moves through the menu.
  local is_due = false
  vim.api.nvim_create_autocmd({ "InsertEnter", "InsertCharPre" }, {
    group = group,
    buffer = buffer,
    callback = function()
      is_due = vim.fn.match(vim.v.char, [[\k\|\.]]) == 0
    end,
  })
  vim.api.nvim_create_autocmd({ "TextChangedI", "TextChangedP" }, {
    group = group,
    buffer = buffer,
    callback = function()
      -- Enter is no character, but may have come in one burst with the last.
      local before_cursor = vim.api.nvim_get_current_line():sub(1, vim.fn.col(".") - 1)
      if is_due and before_cursor:find("%S$") then
        complete()
      end
      is_due = false
    end,
  })
end

return M
