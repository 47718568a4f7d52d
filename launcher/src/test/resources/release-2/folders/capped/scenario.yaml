slots: 40
replications: 2
seed: 5
slot_duration: virtual
warm_up: 5
budget:
  query_cost: 1.0
  per_slot: 0.9
  enforce: average
  queries_per_slot: 1
policy:
  kind: effect-aware
  minimize: error
  eta: 0.5
  discount: 0.95
source:
  levels: 3
channel:
  delay_slots: 0
goe:
  formula: value / age
  max_age: 12
  scored: every-slot
truth:
  error: abs(truth - held)
  alarm: {above: 0.7, miss_weight: 10.0}
sensors:
  - name: "boiler"
    weight: 3.0
    source:
      transitions: {sticky: 0.6}
    channel:
      loss: 0.2
  - name: "room"
    count: 2
    source:
      transitions: {walk: 0.2}
    channel:
      loss: 0.1
