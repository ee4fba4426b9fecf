(_ "(" ")" @end) @indent
(_ "[" "]" @end) @indent
(_ "{" "}" @end) @indent

[
  (const_item) (type_item) (fn_item) (players_item) (recurring_item) (objective_item) (expect_item)
  (start_line) (stop_line) (family_line) (cost_rule) (pair_line) (memory_line) (policy_rule)
  (ties_line) (let_line) (pair_entry)
] @indent
