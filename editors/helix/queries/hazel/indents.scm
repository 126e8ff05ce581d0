; A new line inside one of these forms is indented, unless it starts with the
; token that closes the form.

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
