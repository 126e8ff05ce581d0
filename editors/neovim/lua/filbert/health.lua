local M = {}

function M.check()
  local parser = require("filbert.parser")
  local server = vim.lsp.config.filbert.cmd[1]
  vim.health.start("Filbert")
  if vim.fn.executable(server) == 1 then
    vim.health.ok(vim.trim(vim.system({ server, "--version" }):wait().stdout))
  else
    vim.health.error(server .. " was not found", "Run `cargo install --locked --path .` in Filbert's folder.")
  end
  if parser.is_current() then
    vim.health.ok("The tree-sitter parser is built")
  elseif vim.fn.executable(parser.compiler) == 1 then
    vim.health.info("The tree-sitter parser is built when a .hz file is first opened")
  else
    vim.health.warn("There is no C compiler to build the tree-sitter parser", "Install one, or set $CC.")
  end
end

return M
