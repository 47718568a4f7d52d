groups:
  - name: pullwise
    rules:
      # The margin and the wait keep sampling error from firing it. The ratio is the current run's. An agent
      # that doesn't give it is judged by its last two minutes, since its totals may include earlier runs.
      - alert: PullwiseOverBudget
        expr: >-
          pullwise_budget_used_ratio > 1.05
          or (increase(pullwise_cost_spent_total[2m]) > 1.05 * increase(pullwise_cost_allowed_total[2m])
            unless pullwise_budget_used_ratio)
        for: 30s
        annotations:
          summary: Queries cost over 5% more than the budget allows.

      # Widen the window if a slot lasts longer than it.
      - alert: PullwiseStalled
        expr: increase(pullwise_slots_total[15s]) == 0 and on () pullwise_run_active == 1
        for: 5s
        annotations:
          summary: A run is on, but no slot has ended for 20 seconds.

      # Agents are meant to be gone once their launcher is.
      - alert: PullwiseAgentDown
        expr: up{job="pullwise-agents"} == 0 and on () up{job="pullwise-launcher"} == 1
        for: 5s
        annotations:
          summary: The {{ $labels.role }} does not answer scrapes.
