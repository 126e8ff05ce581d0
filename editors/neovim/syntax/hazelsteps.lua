-- Colours the text of **Show steps**: the part that is reduced, and the rule's name.

vim.cmd([[
  syntax region hazelstepsRedex start="«" end="»"
  syntax match hazelstepsRule "^\s*↦.*"
  highlight default link hazelstepsRedex Special
  highlight default link hazelstepsRule Comment
]])
vim.b.current_syntax = "hazelsteps"
