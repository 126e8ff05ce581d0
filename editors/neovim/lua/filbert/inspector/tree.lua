-- The call tree: which calls are open, and the calls that were loaded under them.
--
-- The server may have to run a call again to list its calls. So only open calls
-- are loaded, and only once for each run of the program.

local filbert = require("filbert")

---@class filbert.Tree
---@field buffer integer The program.
---@field open table<string, true> The ids of the open calls. They outlive an edit.
---@field pages table<string, filbert.CallPage> All that is loaded under each id.
---@field private asked table<string, table> The latest request under each id, this run.
---@field private run string? Describes the run that the pages are of.
---@field private on_change fun()
local Tree = {}
Tree.__index = Tree

--- Stands for the id of the program, under which the items are.
Tree.TOP = ""

---@param buffer integer
---@param on_change fun() Called when the tree is to be drawn again.
---@return filbert.Tree
function Tree.new(buffer, on_change)
  local tree = { buffer = buffer, open = {}, pages = {}, asked = {} }
  tree.on_change = on_change
  return setmetatable(tree, Tree)
end

--- Loads a page of the calls under a call, and then the open calls among those.
---@private
---@param id string
---@param start integer The index of the page's first call.
function Tree:load(id, start)
  local window = vim.fn.win_findbuf(self.buffer)[1]
  if not window or not filbert.client(self.buffer) then
    return
  end

  local params = { call = id ~= Tree.TOP and id or nil, start = start }
  self.asked[id] = params
  ---@param page filbert.CallPage?
  filbert.request(window, "filbert/callTree", params, function(page)
    if self.asked[id] ~= params then
      return
    end
    if page then
      self:keep(id, start, page)
    else
      -- The call is gone since an edit, or the program has no values yet.
      self.asked[id] = nil
      self.open[id] = nil
    end
    self.on_change()
  end)
end

---@private
---@param id string
---@param start integer
---@param page filbert.CallPage
function Tree:keep(id, start, page)
  for _, call in ipairs(page.calls) do
    if self.open[call.id] and call.callCount > 0 and not self.asked[call.id] then
      self:load(call.id, 0)
    end
  end
  if start > 0 then
    page.calls = vim.list_extend(self.pages[id].calls, page.calls)
  end
  self.pages[id] = page
end

--- Loads the tree again if the program has run again. The old calls show until
--- then, so that the tree does not collapse at each key.
function Tree:refresh()
  local overview = vim.b[self.buffer].filbert ---@type filbert.Overview?
  if not overview then
    return
  end

  -- A paused run may be continued, with no new version of the text.
  local run = table.concat({ overview.version, overview.status, overview.effort }, " ")
  if run ~= self.run then
    self.run = run
    self.asked = {}
  end
  if not self.asked[Tree.TOP] then
    self:load(Tree.TOP, 0)
  end
end

--- Opens or closes a call.
---@param id string
---@param is_open boolean
function Tree:set_open(id, is_open)
  self.open[id] = is_open or nil
  if is_open and not self.asked[id] then
    -- Anything that is loaded is of an earlier run.
    self.pages[id] = nil
    self:load(id, 0)
  end
  self.on_change()
end

--- Loads the next page of the calls under a call.
---@param id string
function Tree:load_more(id)
  local page = self.pages[id]
  if filbert.is_current(self.buffer, page.version) then
    self:load(id, #page.calls)
  end
end

return Tree
