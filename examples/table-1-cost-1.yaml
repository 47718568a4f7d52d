# The paper's Table I at a query cost of 1. It spends 0.4545 a slot, over the budget of 0.4.
budget:
  query_cost: 1
policy:
  kind: table
  pull_from_age: [1, 1, 1, 1, 1, 4, 4, 4, 4, 4]
