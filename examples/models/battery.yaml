# The sensor holds up to 5 units of energy. An answer takes one, and one is harvested in a fifth of the slots.
# The setting follows Hatami, Leinonen and Codreanu as we recall it. The figures are Pullwise's own.
source: {values: [0, 1]}
channel: {loss: 0}
goe: {max_age: 120}
variables:
  battery: {start: 5, next: "min(5, battery - pulled + chance(0.2))"}
budget:
  query_cost: 1
  per_slot: 1                 # so only the battery limits the queries
  only_if: battery >= 1
policy: {minimize: age}
