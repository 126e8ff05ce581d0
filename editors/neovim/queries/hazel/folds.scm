; The forms that fold when `foldexpr` is `v:lua.vim.treesitter.foldexpr()`.

[
  (let_binding)
  (module_binding)
  (type_binding)
  (case)
  (rule)
  (module)
  (list)
  (test)
] @fold
