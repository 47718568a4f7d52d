# A measure of your own as the aim: the share of slots in which the update held is more than 5 slots old.
source: {values: [0, 1]}
channel: {loss: 0.3}
goe: {max_age: 60}
measures:
  late: age > 5
budget: {query_cost: 1, per_slot: 0.2}
policy: {minimize: late}
