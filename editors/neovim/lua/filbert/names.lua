-- Keeps each buffer and the server's document under one name.
--
-- Neovim goes from a buffer to a URI and back by the buffer's name. All unnamed
-- buffers are `file://`, which leads back to a new buffer for `/`. So such a
-- buffer gets a provisional name, and keeps it until it is written to a file.

local filbert = require("filbert")

local M = {}

local PROVISIONAL_SCHEME = "untitled://"

local group = vim.api.nvim_create_augroup("filbert.names", {})

--- One spelling for all the URIs that the server takes to be the same. It may
--- send a URI back with more escapes, and with `..` resolved.
---@param uri string
---@return string
local function canonical(uri)
  return vim.fs.normalize(vim.uri_decode(uri), { expand_env = false })
end

--- Finds the loaded buffer that a URI means.
---@param uri string
---@return integer?
function M.buffer_of(uri)
  local name = vim.uri_to_fname(uri)
  if vim.fn.bufloaded(name) == 1 then
    return vim.fn.bufadd(name)
  end
  return vim.iter(vim.api.nvim_list_bufs()):find(function(buffer)
    return filbert.client(buffer) ~= nil
      and canonical(vim.uri_from_bufnr(buffer)) == canonical(uri)
  end)
end

---@param buffer integer
---@return string
local function provisional_name(buffer)
  -- The process is named so that two Neovims never share a swap file.
  return ("%s%d/%d"):format(PROVISIONAL_SCHEME, vim.fn.getpid(), buffer)
end

--- Removes the unloaded buffer that renaming leaves under the old name.
---@param name string
local function wipe_leftover(name)
  if vim.fn.bufexists(name) == 1 and vim.fn.bufloaded(name) == 0 then
    vim.api.nvim_buf_delete(vim.fn.bufadd(name), {})
  end
end

--- Has a buffer with a provisional name behave as an unnamed one: it takes the
--- name of the first file that it is written to, and cannot be written without.
---@param buffer integer
local function await_real_name(buffer)
  local name = provisional_name(buffer)
  local writer = vim.api.nvim_create_autocmd("BufWriteCmd", {
    group = group,
    buffer = buffer,
    nested = true,
    callback = function(event)
      if event.match == name then
        local is_kept_in_history = true
        vim.api.nvim_echo({ { "E32: No file name" } }, is_kept_in_history, { err = true })
        return
      end
      -- By now Neovim has refused to overwrite a file without leave.
      vim.api.nvim_buf_set_name(buffer, event.match)
      vim.cmd("write! " .. vim.v.cmdarg)
    end,
  })

  vim.api.nvim_create_autocmd("BufFilePost", {
    group = group,
    buffer = buffer,
    once = true,
    callback = function()
      vim.api.nvim_del_autocmd(writer)
      -- `:saveas` is not yet done with the buffer that it leaves behind.
      vim.schedule(function()
        wipe_leftover(name)
      end)
    end,
  })
end

--- Gives a buffer a provisional name, if it is for a file and has no name.
---@param buffer integer
function M.name_if_unnamed(buffer)
  if vim.api.nvim_buf_get_name(buffer) ~= "" or vim.bo[buffer].buftype ~= "" then
    return
  end

  -- Neovim may have opened the document already, as `file://`.
  local client = filbert.client(buffer)
  if client then
    vim.lsp.buf_detach_client(buffer, client.id)
  end
  vim.api.nvim_buf_set_name(buffer, provisional_name(buffer))
  await_real_name(buffer)
  if client then
    vim.lsp.buf_attach_client(buffer, client.id)
  end
end

--- Closes a buffer's document, and opens it again once the buffer is renamed.
---@param buffer integer
---@param client vim.lsp.Client
local function reopen_after_rename(buffer, client)
  vim.lsp.buf_detach_client(buffer, client.id)
  vim.b[buffer].filbert = nil

  local function reopen()
    if vim.api.nvim_buf_is_loaded(buffer) then
      M.name_if_unnamed(buffer)
      vim.lsp.buf_attach_client(buffer, client.id)
    end
  end
  vim.api.nvim_create_autocmd("BufFilePost", {
    group = group,
    buffer = buffer,
    once = true,
    nested = true,
    callback = reopen,
  })
  -- No event follows if the renaming fails. Attaching twice does no harm.
  vim.schedule(reopen)
end

--- Tells the server of each renaming at once. Neovim would do so only when the
--- buffer is next written, and every edit until then would be lost.
function M.follow_renames()
  vim.api.nvim_create_autocmd("BufFilePre", {
    group = vim.api.nvim_create_augroup("filbert.renames", {}),
    callback = function(event)
      local client = filbert.client(event.buf)
      if client then
        reopen_after_rename(event.buf, client)
      end
    end,
  })
end

return M
