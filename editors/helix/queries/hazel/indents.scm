[
  (let_binding)
  (module_binding)
  (type_binding)
  (rule)
  (test)
  (parenthesized)
  (arguments)
  (list)
  (module)
  (signature)
] @indent

["in" ")" "]" "}"] @outdent
(test "end" @outdent)
