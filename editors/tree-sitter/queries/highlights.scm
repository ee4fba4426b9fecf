; The captures have Neovim's names. build.ts renames those that Helix and Zed call otherwise.

[
  "const" "type" "enum" "record" "fn" "players" "arena" "cost" "pair" "recurring" "policy"
  "monitor" "objective" "expect"
  "start" "stop" "color" "request" "response" "memory" "ties" "except"
  "bounded" "finitary" "strict" "parity" "streett" "reach" "of" "using" "assuming" "avoid"
  "within" "under" "wins" "from" "bound"
  "if" "then" "else" "for" "let"
] @keyword

["and" "or" "not" "implies" "in" "with"] @keyword.operator

(using_part (instance (arguments (name) @keyword (#eq? @keyword "color"))))

["->" "=" "==" "!=" "<" "<=" ">" ">=" ".." "+" "-" "*" "/" "%" "&"] @operator
["(" ")" "[" "]" "{" "}"] @punctuation.bracket
["," ";" ":" "."] @punctuation.delimiter

(comment) @comment
(result) @comment.documentation
(number) @number
(boolean) @boolean
[(none) (wildcard)] @constant.builtin

(vertex) @constructor
(player) @module
(constant_name) @constant
(type_name) @type
(field_name) @variable.member
(parameter_name) @variable.parameter
(function_name) @function

((called_name) @function.builtin
  (#match? @function.builtin "^(abs|size|min|max|all|any|sum|subsets|arrays)$"))
((called_name) @function
  (#not-match? @function "^(abs|size|min|max|all|any|sum|subsets|arrays)$"))

["set" "array"] @type.builtin
((name) @type.builtin (#eq? @type.builtin "bool"))
(parameter (name) @type.builtin (#eq? @type.builtin "int"))
(const_item ":" . (name) @type.builtin (#eq? @type.builtin "int"))
(set_type (name) @type.builtin (#eq? @type.builtin "int"))
(array_type (name) @type.builtin (#eq? @type.builtin "int"))

; By convention.
((name) @type (#match? @type "^[A-Z].*[a-z]"))
((name) @constant (#match? @constant "^[A-Z][A-Z0-9_']*$"))
