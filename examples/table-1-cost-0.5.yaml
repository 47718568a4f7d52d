# The paper's Table I at a query cost of 0.5, run as it is printed.
# pullwise compare sets it beside the optimum.
budget:
  query_cost: 0.5
policy:
  kind: table
  pull_from_age: [1, 1, 1, 1, 1, 3, 3, 4, 4, 4]
