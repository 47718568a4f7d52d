slots: 30
replications: 2
seed: 7
slot_duration: virtual
warm_up: 5
budget:
  query_cost: 1.0
  per_slot: 0.5
  enforce: average
policy:
  kind: on-change
  minimize: error
  eta: 0.5
  discount: 0.95
source:
  levels: 3
  readings: [0.0, 2.0, 5.0]
channel:
  loss: 0.2
  delay_slots: 0
goe:
  formula: value / age
  max_age: 16
  scored: every-slot
truth:
  error: abs(truth - held)
sensors:
  - name: "flow"
    weight: 2.0
    link: boiler
    source:
      transitions: {walk: 0.2}
  - name: "return"
    link: boiler
    source:
      transitions: {sticky: 0.6}
  - name: "outdoors"
    source:
      transitions: {walk: 0.2}
