# The source of sticky.yaml, behind a link that is down for about 20 slots at a time.
# pullwise solve shows when to try again after a loss, and pullwise compare what that gains.
slots: 20000
replications: 20
source:
  transitions: {sticky: 0.9}
channel:
  loss: {good_to_bad: 0.0125, bad_to_good: 0.05}
goe:
  max_age: 60
budget:
  query_cost: 1
  per_slot: 0.1
