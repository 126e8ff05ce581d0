; How far Helix indents the line that Enter opens. It never indents a line
; again, so this also guesses when that line will start with `in`, `else`, `|`
; or `end`.
;
; Helix counts the captures around the cursor, subtracts those around the start
; of the current line, and adds the difference to that line's indentation. What
; ends at the cursor is not around it, unless `@extend` says so. While a program
; is typed, all its unclosed forms end there, in a `gap` for the operand that is
; lacking and a `missing` for each delimiter.

; ---- Back out, after a complete expression ----

; An expression is indented in its form only once it is complete. So Enter at
; its end goes back to the form's own level, where the next delimiter belongs.
; A query cannot ask for a lack, so `@_open` is optional, and refused if found.
((expression [(gap) (_ (missing))]? @_open) @indent
  (#not-match? @_open "^")
  ; After a line that starts with an operator, the next is likely to as well.
  (#not-match? @indent "\\n[ \\t]*([-+*/&@:<>=]+[.]?|[|][|>]) .*$")
  (#set! "scope" "all"))

; Above other code, an unclosed form runs on into that. Then a missing operator
; shows where the expression is complete.
(expression (missing_operator) @outdent @extend)

; If the delimiter is there already, the new line is one more of the expression.
(_ (expression) @extend . ["in" ")" "]"])
(test (expression) @extend . "end")

; The body of a last `else` or of a `fun` has no node. If the text shows that
; the expression ends in such a body, on lines of its own, that is a second
; level.
([
  (rule (expression [(gap) (_ (missing))]? @_open) @indent.always @indent.always)
  (_ (expression [(gap) (_ (missing))]? @_open) @indent.always @indent.always . (missing))
] @_form
  (#not-match? @_open "^")
  (#match? @_form "^.*\\n\\s*(typ)?fun .*->\\s*\\n|\\n\\s*(if .* )?else\\s*\\n(\\s*(let .* in|#.*#)\\s*\\n)*.*$")
  (#not-match? @_form "^.+\\bif\\b")
  (#set! "scope" "all"))

; A bracket that follows such an `else` goes back by that level too.
((_ [")" "]"] @outdent.always) @_brackets
  (#match? @_brackets "\\n[ \\t]*else\\s*\\n.*[\\w\"')\\]?].$")
  (#not-match? @_brackets "\\n[ \\t]*(let|if|case|test|fun)\\b.*$"))

; ---- In, after a delimiter that awaits something ----

; What it awaits is further down.
(["=" "->" "=>" "then" "else" "test"] @indent @extend)

; What it awaits is still to be typed. The cursor is then at the last node of
; the outermost unclosed form, or at a bracket that Helix has closed.
((expression . (gap) @indent @extend .)
  (#set! "scope" "all"))
((_ [(gap) (missing) ")" "]" "}"] @indent @extend .) @_form
  (#match? @_form "(\\s=|->|=>|\\b(then|else|test))[ \\t]*(#[^#\\n]*#)?[)\\]}]?\\s*$")
  (#set! "scope" "all"))

; The first line of a form breaks off at an operator, or in a `case` or an `if`.
((_ [(gap) (missing) ")" "]" "}"] @indent @extend .) @_form
  (#match? @_form "(^|\\n)[ \\t]*(let|test|if|\\|) .*( [-+*/&|@:<>=.]+|(=|>) (case|if) .*)\\s*$")
  (#not-match? @_form "\\b(else|end|in)\\b.*\\s*$")
  (#set! "scope" "all"))

; ---- Brackets ----

[(parenthesized) (arguments) (list) (module) (signature)] @indent

; A closer goes back out if it has a line to itself, or the brackets are empty.
((_ [")" "]" "}"] @outdent.always) @_brackets
  (#match? @_brackets "(^.|\\n)[ \\t]*.$"))

; It also does after a complete expression. Otherwise the user will go on typing
; before it.
((_ (expression [(gap) (_ (missing))]? @_open) [")" "]"] @outdent.always) @_brackets
  (#not-match? @_open "^")
  (#not-match? @_brackets "\\n[ \\t]*.$"))

; ---- Types ----

; A type is complete if it ends a line of several variants, or is in brackets.
; After a line with only one variant, another is likely.
((type_binding (type) @indent . (missing))
  (#match? @indent "(\\w[)]* [+] \\w[^()\\n]*([(].*[)])?|^[(\\[].*[)\\]])$")
  (#set! "scope" "all"))

; Before an `in` or in a module, the new line is one more of the type.
((type_binding (type) @indent @extend "in")
  (#set! "scope" "all"))
((type_member (type) @indent @extend)
  (#set! "scope" "all"))

; ---- The next item or member starts under the first ----

(members ";" @align @extend) @anchor
; Helix 25.01 would not match a wildcard in place of these three.
(source_file
  [(let_binding "in") (type_binding "in") (module_binding "in") ";"]
  .
  (gap) @align @extend) @anchor
((source_file (_ "in" @align @extend)) @anchor
  (#set! "scope" "tail"))
