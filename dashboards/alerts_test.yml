# promtool test rules dashboards/alerts_test.yml
rule_files:
  - alerts.yml
evaluation_interval: 5s

tests:
  - name: spending fires only well past the budget
    interval: 5s
    input_series:
      - {series: 'pullwise_cost_allowed_total{instance="thrifty"}', values: 0+100x20}
      - {series: 'pullwise_cost_spent_total{instance="thrifty"}', values: 0+101x20}
      - {series: 'pullwise_cost_allowed_total{instance="lavish"}', values: 0+100x20}
      - {series: 'pullwise_cost_spent_total{instance="lavish"}', values: 0+150x20}
    alert_rule_test:
      - {eval_time: 20s, alertname: PullwiseOverBudget, exp_alerts: []}
      - eval_time: 60s
        alertname: PullwiseOverBudget
        exp_alerts:
          - exp_labels: {instance: lavish}
            exp_annotations: {summary: Queries cost over 5% more than the budget allows.}

  - name: a lavish run fires on agents that served a long and thrifty one before
    interval: 5s
    input_series:
      - {series: pullwise_cost_allowed_total, values: 900000+100x20}
      - {series: pullwise_cost_spent_total, values: 900000+200x20}
      - {series: pullwise_budget_used_ratio, values: 2x20}
    alert_rule_test:
      - eval_time: 60s
        alertname: PullwiseOverBudget
        exp_alerts:
          - exp_annotations: {summary: Queries cost over 5% more than the budget allows.}

  - name: still slots fire during a run, and not after it
    interval: 5s
    input_series:
      - {series: pullwise_slots_total, values: 0+10x5 50x20}
      - {series: pullwise_run_active, values: 1x14 0x10}
    alert_rule_test:
      - {eval_time: 25s, alertname: PullwiseStalled, exp_alerts: []}
      - eval_time: 60s
        alertname: PullwiseStalled
        exp_alerts:
          - exp_annotations: {summary: "A run is on, but no slot has ended for 20 seconds."}
      - {eval_time: 100s, alertname: PullwiseStalled, exp_alerts: []}

  - name: a missing agent fires while its launcher is up
    interval: 5s
    input_series:
      - {series: 'up{job="pullwise-agents", role="sensing-agent"}', values: 1x3 0x20}
      - {series: 'up{job="pullwise-launcher"}', values: 1x12 0x10}
    alert_rule_test:
      - {eval_time: 10s, alertname: PullwiseAgentDown, exp_alerts: []}
      - eval_time: 40s
        alertname: PullwiseAgentDown
        exp_alerts:
          - exp_labels: {job: pullwise-agents, role: sensing-agent}
            exp_annotations: {summary: The sensing-agent does not answer scrapes.}
      - {eval_time: 90s, alertname: PullwiseAgentDown, exp_alerts: []}
