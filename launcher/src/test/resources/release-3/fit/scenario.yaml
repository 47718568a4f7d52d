# Made by pullwise fit. Change any key, and run it with pullwise compare.
# One slot is 1800 s of "readings.csv".
slots: 144
replications: 20
seed: 1
slot_duration: virtual
# Not scored, since nothing is held before the first update.
warm_up: 15
budget:
  # With this cost, per_slot is the mean number of queries in a slot.
  query_cost: 1.0
  per_slot: 0.4
  # Real data strays from any model, so no replication may overspend.
  enforce: hard
policy:
  # Starts from the fitted drift, and goes on learning from its own updates.
  kind: adaptive
  minimize: error
  eta: 0.5
  discount: 0.95
  prior: scenario
# What pullwise compare runs. periodic is the timer.
compare: [adaptive, on-change, periodic]
log:
  slot: 1800s
  # When the replay starts, and goes on after each gap.
  times:
    - [1, 2026-03-04T00:00]
source:
  levels: 4
  # What an update of each level is worth, from the lowest readings to the highest.
  values: [0.0, 0.333333, 0.666667, 1.0]
  zone: UTC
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
  # Also guesses the readings between updates, and measures that guess's error.
  estimate: true
sensors:
  - name: "north"
    # One over the fitted range, so that errors in unlike units add up.
    weight: 0.12987012987012989
    source:
      # Counted over the first 144 slots, and lightly smoothed.
      transitions:
        - [0.91995, 0.08005, 0.0, 0.0]
        - [0.08895, 0.8221, 0.08895, 0.0]
        - [0.0, 0.1119, 0.7393, 0.1488]
        - [0.0, 0.0, 0.09184, 0.90816]
      # The readings that part the levels, in the sensor's own units.
      edges: [17.925, 19.85, 21.775]
      # The rest of the log, which the policy has not seen.
      replay: levels.csv
      # The mean of each level's readings.
      readings: [16.8421, 18.8618, 20.9036, 22.6409]
      # The mean change over 1, 2, 4, 8... slots, and its pace in each hour of the day.
      drift: {errors: [0.348, 0.603, 1.08, 1.99, 3.46, 3.84], by_hour: [1.33, 1.32, 1.16, 0.923, 0.799, 0.818, 0.703, 0.866, 1.12, 1.11, 0.99, 0.904, 1.27, 1.4, 1.02, 0.866, 0.837, 0.837, 0.742, 0.866, 1.04, 0.789, 1.0, 1.33]}
      # The readings that were fitted.
      history: history.csv
  - name: "south"
    weight: 0.18867924528301888
    source:
      transitions:
        - [0.91779, 0.08221, 0.0, 0.0]
        - [0.09753, 0.77277, 0.1297, 0.0]
        - [0.0, 0.134, 0.6988, 0.1672]
        - [0.0, 0.0, 0.112, 0.888]
      edges: [8.525, 9.85, 11.175]
      replay: levels-2.csv
      readings: [7.7703, 9.2226, 10.5194, 11.7267]
      drift: {errors: [0.315, 0.483, 0.781, 1.38, 2.29, 2.53], by_hour: [1.38, 1.23, 1.12, 0.808, 0.819, 0.911, 0.683, 0.819, 1.23, 1.06, 0.956, 1.01, 1.16, 1.21, 1.05, 0.831, 1.02, 0.968, 0.831, 0.933, 1.12, 0.797, 1.0, 1.1]}
      history: history-2.csv
