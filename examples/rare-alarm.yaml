# A sensor that is nearly always calm. A warning often comes before an alarm, and an alarm lasts.
# The table polls slowly while all is calm, and saves its queries for the rest.
slots: 10000
replications: 50
source:
  values: [0.02, 0.3, 1]  # calm, warning, alarm
  transitions:
    - [0.995, 0.005, 0]
    - [0.05, 0.9, 0.05]
    - [0.02, 0.02, 0.96]
channel:
  loss: 10%
goe:
  max_age: auto
budget:
  query_cost: 1
  per_slot: 0.1
  enforce: hard
