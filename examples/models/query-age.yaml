# Someone reads the update in every tenth slot, and only its age then counts. The optimum asks just before.
# The setting follows the query age of Chiariotti and others as we recall it. The figures are Pullwise's own.
# The policy qaoi-aware is another thing.
source: {values: [0, 1]}
channel: {loss: 0.2}
goe: {max_age: 120}
variables:
  phase: {next: "(phase + 1) % 10"}
measures:
  age_at_reads: 10 * (phase == 9) * age       # times 10, so that it is a mean per read
budget: {query_cost: 1, per_slot: 0.2}
policy: {minimize: age_at_reads}
