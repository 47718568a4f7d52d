# Three minutes by the wall clock, to watch on the live page or in Grafana. Ctrl-C ends it early.
slots: 18000
replications: 20
slot_duration: 10ms
source:
  transitions: {sticky: 0.9}
goe:
  max_age: 60
budget:
  per_slot: 0.1
