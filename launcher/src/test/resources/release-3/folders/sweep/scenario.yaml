slots: 20
replications: 2
seed: 7
slot_duration: virtual
warm_up: 5
source:
  levels: 4
  transitions: {walk: 0.2}
  readings: [0.0, 2.0, 5.0, 9.0]
channel:
  loss: 0.2
  delay_slots: 0
goe:
  formula: value / age
  max_age: 16
  scored: every-slot
truth:
  error: abs(truth - held)
budget:
  query_cost: 1.0
  per_slot: 0.2
  enforce: average
policy:
  kind: push
  minimize: error
  eta: 0.5
  discount: 0.95
