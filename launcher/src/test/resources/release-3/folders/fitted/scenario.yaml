slots: 40
replications: 1
seed: 1
slot_duration: virtual
warm_up: 15
source:
  levels: 4
  values: [0.0, 0.333333, 0.666667, 1.0]
  transitions:
    - [0.91995, 0.08005, 0.0, 0.0]
    - [0.08895, 0.8221, 0.08895, 0.0]
    - [0.0, 0.1119, 0.7393, 0.1488]
    - [0.0, 0.0, 0.09184, 0.90816]
  edges: [17.925, 19.85, 21.775]
  replay: levels.csv
  readings: [16.8421, 18.8618, 20.9036, 22.6409]
  drift: {errors: [0.348, 0.603, 1.08, 1.99, 3.46, 3.84], by_hour: [1.33, 1.32, 1.16, 0.923, 0.799, 0.818, 0.703, 0.866, 1.12, 1.11, 0.99, 0.904, 1.27, 1.4, 1.02, 0.866, 0.837, 0.837, 0.742, 0.866, 1.04, 0.789, 1.0, 1.33]}
  history: history.csv
  zone: UTC
channel:
  loss: 0.2
  delay_slots: 0
goe:
  formula: value / age
  max_age: 50
  scored: every-slot
truth:
  error: abs(truth - held)
  estimate: true
budget:
  query_cost: 1.0
  per_slot: 0.2
  enforce: hard
policy:
  kind: adaptive
  minimize: error
  eta: 0.5
  discount: 0.95
  prior: scenario
compare: [adaptive, on-change, periodic]
log:
  slot: 1800s
  times:
    - [1, 2026-03-04T00:00]
