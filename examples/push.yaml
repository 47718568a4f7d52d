# A tank's level wanders between 0 and 10, and its sensor may send in one slot out of ten.
# Who should decide when: the sensor, or the receiver? See docs/push.md.
slots: 5000
replications: 40
warm_up: 100
compare: [push, on-change, effect-aware, periodic]
source:
  transitions: {walk: 0.2}
  levels: 6
  readings: [0, 2, 4, 6, 8, 10]
channel:
  loss: 0.2
goe:
  max_age: 60
budget:
  query_cost: 1
  per_slot: 0.1
policy:
  kind: push
  minimize: error
