# The receiver knows the source's chain, and guesses the reading between updates. The aim is the error of that guess.
source:
  values: [0, 0.5, 1]
  readings: [0, 1, 4]
  transitions: [[0.3, 0.7, 0], [0, 0.3, 0.7], [0.6, 0, 0.4]]
channel: {loss: 0.1}
goe: {max_age: 60}
budget: {query_cost: 1, per_slot: 0.25}
policy: {minimize: estimate_error}
