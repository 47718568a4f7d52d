# The paper's system, with a cost and a loss that change from slot to slot.
source: {levels: 10}
variables:
  phase: {next: "(phase + 1) % 6"}
  jammed: {next: "chance(if(jammed, 0.8, 0.04))"}      # a burst that the receiver can see
channel:
  loss: if(jammed, 0.7, 0.1)
goe: {max_age: 10}
budget:
  query_cost: if(phase < 2, 0.1, 0.8)                  # two cheap slots in every six
  per_slot: 0.25
