# A quarter of the queries never reach the sensor. They are paid for all the same.
source: {levels: 5, transitions: {sticky: 0.7}, readings: [0, 1, 3, 7, 15]}
channel: {loss: 0.2, query_loss: 0.25}
goe: {max_age: 60}
budget: {query_cost: 1, per_slot: 0.3}
