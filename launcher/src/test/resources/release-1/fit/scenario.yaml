# Made by pullwise fit. Change any key, and run it with pullwise compare.
# One slot is 300 s of "temperature" in "readings.csv".
slots: 100
replications: 20
seed: 1
slot_duration: virtual
source:
  levels: 4
  # What an update of each level is worth, from the lowest readings to the highest.
  values: [0.0, 0.333333, 0.666667, 1.0]
  # Counted over the first 100 slots, and lightly smoothed.
  transitions:
    - [0.8704, 0.1296, 0.0, 0.0]
    - [0.06043, 0.70367, 0.2359, 0.0]
    - [0.0, 0.08051, 0.71919, 0.2003]
    - [0.0, 0.0, 0.417, 0.583]
  # The readings that part the levels, in the sensor's own units.
  edges: [-20.65, -20.1, -19.55]
  # The rest of the log, which the policy has not seen.
  replay: levels.csv
channel:
  # Assumed, since no --loss-log was given. Put in your link's own.
  loss: 0.2
  delay_slots: 0
goe:
  formula: value / age
  # Doubles until the optimum stops moving.
  max_age: auto
  scored: every-slot
budget:
  # With this cost, per_slot is the share of slots that may carry a query.
  query_cost: 1.0
  per_slot: 0.1
  # Real data strays from any model, so no replication may overspend.
  enforce: hard
policy:
  kind: effect-aware
  maximize: goe
  eta: 0.5
  discount: 0.95
