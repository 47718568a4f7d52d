# The system of "Effective Communication: When to Pull Updates?" (arXiv:2311.06432).
# Every key here is at its default. docs/scenario.md explains each.
slots: 1000
replications: 100
seed: 1
source:
  levels: 10
  transitions: uniform
channel:
  loss: 0.2
goe:
  formula: value / age
  max_age: 10
budget:
  query_cost: 0.5
  per_slot: 0.4
policy:
  kind: effect-aware
