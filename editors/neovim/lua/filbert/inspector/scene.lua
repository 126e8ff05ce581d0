-- Gathers what the server knows about the cursor, so that it can be drawn at once.

local filbert = require("filbert")

---@class filbert.Scene
---@field position lsp.Position The cursor that it is about.
---@field inspection filbert.Inspection
---@field calls filbert.CallInspection?
---@field callee filbert.FunctionCalls? The function around the cursor.
---@field selected string? The id of that function's selected call.
---@field table filbert.Expansion? The value at the cursor, if it is a table.
---@field revealed table<filbert.Excerpt, true> The lists that the user has opened.

local M = {}

--- Asks for a page of the value at the cursor.
---@param window integer
---@param start integer The index of its first row.
---@param on_reply fun(expansion: filbert.Expansion?) Gets nil unless it is a table.
local function request_rows(window, start, on_reply)
  local params = { root = "cursor", path = {}, start = start }
  filbert.request(window, "filbert/expand", params, function(expansion)
    on_reply(expansion and #expansion.table.columns > 0 and expansion or nil)
  end)
end

--- Asks about a window's cursor.
---@param window integer Its buffer must have a server.
---@param on_scene fun(scene: filbert.Scene) Not called if the server has no values.
function M.gather(window, on_scene)
  local encoding = filbert.client(vim.api.nvim_win_get_buf(window)).offset_encoding
  local position = vim.lsp.util.make_position_params(window, encoding).position
  local scene = { position = position, revealed = {} }
  local awaited = { inspection = true, calls = true, table = true }

  ---@param field string
  ---@return fun(answer: any)
  local function keep_as(field)
    return function(answer)
      scene[field] = answer
      awaited[field] = nil
      if vim.tbl_isempty(awaited) and scene.inspection then
        scene.callee = vim.tbl_get(scene, "calls", "function")
        scene.selected = vim.tbl_get(scene, "callee", "stack", 1, "id")
        on_scene(scene)
      end
    end
  end
  filbert.request(window, "filbert/inspect", {}, keep_as("inspection"))
  filbert.request(window, "filbert/calls", {}, keep_as("calls"))
  request_rows(window, 0, keep_as("table"))
end

--- Gives a scene the lists that the user opened in the one before, and the rows that
--- were loaded there, if it has the same table.
---@param scene filbert.Scene
---@param earlier filbert.Scene
function M.keep_revealed(scene, earlier)
  scene.revealed = earlier.revealed
  local is_same_value = scene.inspection.version == earlier.inspection.version
    and scene.selected == earlier.selected
    and vim.deep_equal(scene.position, earlier.position)
  if is_same_value and scene.table and earlier.table then
    scene.table = earlier.table
  end
end

--- Adds the next page to a scene's table.
---@param scene filbert.Scene
---@param window integer The window that the scene is about.
---@param on_loaded fun()
function M.load_more_rows(scene, window, on_loaded)
  local loaded = scene.table.table
  local start = #loaded.rows
  request_rows(window, start, function(page)
    -- The same page may have been asked for twice, and a list may change its
    -- labels from one page to the next.
    if #loaded.rows ~= start then
      return
    end
    local is_continued = page and vim.deep_equal(page.table.columns, loaded.columns)
    if is_continued then
      vim.list_extend(loaded.rows, page.table.rows)
    end
    scene.table.hasMore = is_continued and page.hasMore
    on_loaded()
  end)
end

return M
