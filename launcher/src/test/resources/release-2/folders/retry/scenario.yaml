slots: 60
replications: 2
seed: 5
slot_duration: virtual
source:
  levels: 3
  transitions: {sticky: 0.8}
  edges: [10.0, 20.0]
channel:
  loss: {good_to_bad: 0.05, bad_to_good: 0.15, when_good: 0.0, when_bad: 1.0}
  delay_slots: 0
goe:
  formula: value / age
  max_age: 12
  scored: every-slot
budget:
  query_cost: 1.0
  per_slot: 0.25
  enforce: average
policy:
  kind: effect-aware
  maximize: goe
  eta: 0.5
  discount: 0.95
