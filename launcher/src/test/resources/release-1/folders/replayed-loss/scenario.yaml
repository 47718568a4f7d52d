slots: 40
replications: 3
seed: 7
slot_duration: virtual
source:
  levels: 4
  transitions: {sticky: 0.7}
  edges: [-1.5, 0.0, 2.0]
channel:
  loss: {replay: losses.csv}
  delay_slots: 2
goe:
  formula: value / age
  max_age: 8
  scored: every-slot
budget:
  query_cost: 0.5
  per_slot: 0.2
  enforce: average
policy:
  kind: binomial
  maximize: goe
  pull_from_age: [5, 3, 2, 1]
  eta: 0.5
  discount: 0.95
