; What `mi` and `ma` select, and `]` and `[` go to. Helix has a fixed set of
; objects, so a type or a module counts as a class, and a rule as an entry.

(let_binding (expression . (function_head)) @function.inside) @function.around
(let_member (expression . (function_head)) @function.inside) @function.around
(type_binding (type) @class.inside) @class.around
(module_binding (expression) @class.inside) @class.around
(function_head (pattern) @parameter.inside) @parameter.around
(rule (expression) @entry.inside) @entry.around
(test (expression) @test.inside .) @test.around
(comment) @comment.inside @comment.around
