# Made by pullwise fit. Change any key, and run it with pullwise compare.
# One slot is 600 s of "readings.csv".
slots: 60
replications: 20
seed: 1
slot_duration: virtual
# Not scored, since nothing is held before the first update.
warm_up: 6
budget:
  # With this cost, per_slot is the mean number of queries in a slot.
  query_cost: 1.0
  per_slot: 0.4
  # Real data strays from any model, so no replication may overspend.
  enforce: hard
policy:
  kind: effect-aware
  maximize: goe
  eta: 0.5
  discount: 0.95
source:
  levels: 4
  # What an update of each level is worth, from the lowest readings to the highest.
  values: [0.0, 0.333333, 0.666667, 1.0]
channel:
  # Assumed, since no --loss-log was given. Put in your link's own.
  loss: 0.2
  delay_slots: 0
goe:
  formula: value / age
  # A sensor that has gone unheard for so long is asked.
  max_age: 50
  scored: every-slot
truth:
  # How far what is held lies from the truth, in the sensor's own units.
  error: abs(truth - held)
sensors:
  - name: "north"
    source:
      # Counted over the first 60 slots, and lightly smoothed.
      transitions:
        - [0.93046, 0.06954, 0.0, 0.0]
        - [0.1694, 0.6612, 0.1694, 0.0]
        - [0.0, 0.0854, 0.7466, 0.168]
        - [0.0, 0.0, 0.04023, 0.95977]
      # The readings that part the levels, in the sensor's own units.
      edges: [18.5, 20.0, 21.5]
      # The rest of the log, which the policy has not seen.
      replay: levels.csv
      # The mean of each level's readings.
      readings: [17.5333, 19.1833, 20.6167, 22.5222]
      # The mean change over 1, 2, 4, 8... slots, and its pace in each hour of the day.
      drift: {errors: [0.263, 0.524, 1.03, 1.97], by_hour: [1.25, 0.767, 0.848, 1.29, 1.16, 0.663, 1.07, 1.31, 0.988, 0.658, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0]}
  - name: "south"
    source:
      transitions:
        - [0.8216, 0.1784, 0.0, 0.0]
        - [0.2733, 0.4534, 0.2733, 0.0]
        - [0.0, 0.2733, 0.4534, 0.2733]
        - [0.0, 0.0, 0.1517, 0.8483]
      edges: [9.05, 10.1, 11.15]
      replay: levels-2.csv
      readings: [8.3765, 9.5, 10.6818, 11.8048]
      drift: {errors: [0.424, 0.833, 1.58, 2.54], by_hour: [1.04, 0.941, 1.17, 0.904, 0.962, 1.15, 0.875, 1.03, 1.11, 0.811, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0]}
