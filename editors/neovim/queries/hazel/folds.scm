[(let_binding) (module_binding) (type_binding) (case) (rule) (module) (list) (test)] @fold
