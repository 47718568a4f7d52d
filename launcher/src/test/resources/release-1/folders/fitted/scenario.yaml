slots: 100
replications: 2
seed: 1
slot_duration: virtual
source:
  levels: 4
  values: [0.0, 0.333333, 0.666667, 1.0]
  transitions:
    - [0.8704, 0.1296, 0.0, 0.0]
    - [0.06043, 0.70367, 0.2359, 0.0]
    - [0.0, 0.08051, 0.71919, 0.2003]
    - [0.0, 0.0, 0.417, 0.583]
  edges: [-20.65, -20.1, -19.55]
  replay: levels.csv
channel:
  loss: 0.2
  delay_slots: 0
goe:
  formula: value / age
  max_age: auto
  scored: every-slot
budget:
  query_cost: 1.0
  per_slot: 0.1
  enforce: hard
policy:
  kind: effect-aware
  maximize: goe
  eta: 0.5
  discount: 0.95
