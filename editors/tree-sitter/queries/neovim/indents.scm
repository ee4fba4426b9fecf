; For the plugin nvim-treesitter.

[
  (const_item) (type_item) (fn_item) (players_item) (recurring_item) (objective_item) (expect_item)
  (start_line) (stop_line) (family_line) (move) (cost_rule) (pair_line) (memory_line) (policy_rule)
  (ties_line) (let_line) (pair_entry)
  (arena_lines) (cost_rules) (pair_lines) (policy_lines) (body) (variants) (fields) (parameters)
  (arguments) (call_arguments) (pattern_arguments) (changes) (set_value) (array_value)
  (parenthesized) (index)
] @indent.begin

[")" "]" "}"] @indent.branch @indent.end

(comment) @indent.auto
