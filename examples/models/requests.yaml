# The same battery, but the age counts only in the slots in which a user asks for the reading.
# The setting follows Hatami, Leinonen and Codreanu as we recall it. The figures are Pullwise's own.
source: {values: [0, 1]}
channel: {loss: 0}
goe: {max_age: 120}
variables:
  battery: {start: 5, next: "min(5, battery - pulled + chance(0.2))"}
  request: {next: "chance(0.3)"}
measures:
  age_on_request: request * age
budget: {query_cost: 1, per_slot: 1, only_if: battery >= 1}
policy: {minimize: age_on_request}
