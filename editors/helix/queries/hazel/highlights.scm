; Neovim and Helix each have a copy of server/grammar/queries/highlights.scm, since a clone on
; Windows breaks links. No two patterns capture one node, so their order does not matter, and each
; editor falls back from a capture's name to its prefix.

["let" "in" "module" "use" "theorem" "test" "hint" "end" "forall" "poly" "rec"] @keyword
"type" @keyword.storage.type
["fun" "fix" "typfun"] @keyword.function
["if" "then" "else" "case"] @keyword.control.conditional
[(filter_action) (unsupported_keyword)] @keyword.directive

(comment) @comment
(string) @string
(number) @constant.numeric
(constant) @constant.builtin
(constructor) @constructor
(type_name) @type
[(field) (label)] @variable.other.member
(projector) @function.macro
[(hole) "{!" "!}"] @label

((variable) @function.call . (arguments))

[(operator) "+" "-" "!" "::" "..." "=" "=>" "->"] @operator
["(" ")" "[" "]" "{" "}" "@<" ">"] @punctuation.bracket
["," ";" ":" "." "|"] @punctuation.delimiter
