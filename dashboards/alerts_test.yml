# promtool test rules dashboards/alerts_test.yml
# Each case asks for all the alerts that fire, so it also shows that the others are silent.
rule_files:
  - alerts.yml
evaluation_interval: 5s

tests:
  - name: a result fires only well past its budget, though it was scraped once
    interval: 1s
    input_series:
      - {series: pullwise_run_active, values: 1x10 0 stale}
      - {series: 'pullwise_result_cost_allowed{policy="periodic"}', values: _x11 100 stale}
      - {series: 'pullwise_result_cost_spent{policy="periodic"}', values: _x11 104 stale}
      - {series: 'pullwise_result_cost_allowed{policy="table", point="seed=1"}', values: _x11 100 stale}
      - {series: 'pullwise_result_cost_spent{policy="table", point="seed=1"}', values: _x11 118 stale}
    alert_rule_test:
      - eval_time: 30s
        alertname: PullwiseOverBudget
        exp_alerts:
          - exp_labels: {policy: table, point: seed=1, run: finished}
            exp_annotations: {summary: table at seed=1 has spent over 5% more than its budget allows.}
    promql_expr_test:
      - {expr: &firing 'count by (alertname) (ALERTS{alertstate="firing"})', eval_time: 30s, exp_samples: [{labels: '{alertname="PullwiseOverBudget"}', value: 1}]}
      - {expr: *firing, eval_time: 80s, exp_samples: []}

  - name: the next command is not blamed for the last, while it runs or after it
    interval: 15s
    input_series:
      - {series: pullwise_run_active, values: 0 1 stale}
      - {series: 'pullwise_result_cost_allowed{policy="table"}', values: 100 stale}
      - {series: 'pullwise_result_cost_spent{policy="table"}', values: 118 stale}
      - {series: 'pullwise_agent_up{agent="sensing-agent"}', values: 0 stale}
      - {series: pullwise_run_failed, values: 1 0 stale}
    promql_expr_test:
      - {expr: 'count(ALERTS)', eval_time: 10s, exp_samples: [{value: 2}]}
      - {expr: *firing, eval_time: 20s, exp_samples: []}
      - {expr: *firing, eval_time: 40s, exp_samples: []}

  - name: a run under way fires after half a minute, and the next run does not inherit it
    interval: 15s
    input_series:
      - {series: 'pullwise_run_info{policy="table"}', values: 1x3 stale}
      - {series: 'pullwise_run_info{policy="periodic"}', values: _x4 1x4}
      - {series: pullwise_budget_used_ratio, values: 1.18x4 1x3}
      - {series: pullwise_queries_sent_total, values: 500+500x8}
    alert_rule_test:
      - eval_time: 35s
        alertname: PullwiseOverBudget
        exp_alerts:
          - exp_labels: {policy: table, run: under-way}
            exp_annotations: {summary: table has spent over 5% more than its budget allows.}
    promql_expr_test:
      - {expr: *firing, eval_time: 25s, exp_samples: []}
      - {expr: *firing, eval_time: 65s, exp_samples: []}
      - {expr: *firing, eval_time: 100s, exp_samples: []}

  - name: the first queries of a slow run are no overspending
    interval: 15s
    input_series:
      - {series: 'pullwise_run_info{policy="periodic"}', values: 1x8}
      - {series: pullwise_budget_used_ratio, values: 10-1x8}
      - {series: pullwise_queries_sent_total, values: 1x8}
    promql_expr_test:
      - {expr: *firing, eval_time: 100s, exp_samples: []}

  - name: an agent frozen for 30 seconds stalls the run, and is not down
    interval: 15s
    input_series:
      - {series: pullwise_run_active, values: 1x4}
      - {series: pullwise_tick_overdue_seconds, values: 0 0.1 15.1 0 0}
      - {series: 'pullwise_agent_up{agent="sensing-agent"}', values: 1 1 0 1 1}
      - {series: pullwise_run_failed, values: 0x4}
      - {series: 'up{job="pullwise-agents", role="sensing-agent"}', values: 1 0 0 1 1}
    promql_expr_test:
      - {expr: *firing, eval_time: 25s, exp_samples: []}
      - {expr: *firing, eval_time: 35s, exp_samples: [{labels: '{alertname="PullwiseStalled"}', value: 1}]}
      - {expr: *firing, eval_time: 50s, exp_samples: []}

  - name: a lost agent fires, though its launcher ends after one scrape
    interval: 1s
    input_series:
      - {series: pullwise_run_active, values: 1x10 0 stale}
      - {series: pullwise_run_failed, values: 0x10 1 stale}
      - {series: 'pullwise_agent_up{role="launcher", agent="sensing-agent"}', values: 1x10 0 stale}
      - {series: 'pullwise_agent_up{role="launcher", agent="channel-emulator"}', values: 1x11 stale}
    alert_rule_test:
      - eval_time: 30s
        alertname: PullwiseAgentDown
        exp_alerts:
          - exp_labels: {agent: sensing-agent, role: sensing-agent}
            exp_annotations: {summary: 'The run has failed, and the sensing-agent does not answer.'}
    promql_expr_test:
      - {expr: *firing, eval_time: 10s, exp_samples: []}
      - {expr: *firing, eval_time: 30s, exp_samples: [{labels: '{alertname="PullwiseAgentDown"}', value: 1}]}
      - {expr: *firing, eval_time: 80s, exp_samples: []}

  - name: a sensor that fails three times is failing, and not stale as well
    interval: 15s
    input_series:
      - {series: 'pullwise_poll_failures_in_a_row{sensor="tank"}', values: 1 2 3x6}
      - {series: 'pullwise_reading_age_seconds{sensor="tank"}', values: 0+15x8}
      - {series: 'pullwise_reading_max_age_seconds{sensor="tank"}', values: 20x8}
      - {series: pullwise_quota_left, values: 0x8}
    promql_expr_test:
      - {expr: *firing, eval_time: 20s, exp_samples: []}
      - {expr: *firing, eval_time: 100s, exp_samples: [{labels: '{alertname="PullwiseSensorFailing"}', value: 1}]}

  - name: an empty quota fires only with a stale reading
    interval: 15s
    input_series:
      - {series: 'pullwise_reading_age_seconds{sensor="tank"}', values: 5x4 25+15x9}
      - {series: 'pullwise_reading_max_age_seconds{sensor="tank"}', values: 20x14}
      - {series: 'pullwise_quota_left{quota="100 per 1d"}', values: 0x9 50x4}
    promql_expr_test:
      - {expr: *firing, eval_time: 100s, exp_samples: []}
      - expr: *firing
        eval_time: 120s
        exp_samples: [{labels: '{alertname="PullwiseQuotaSpent"}', value: 1}, {labels: '{alertname="PullwiseSensorStale"}', value: 1}]
      - {expr: *firing, eval_time: 180s, exp_samples: [{labels: '{alertname="PullwiseSensorStale"}', value: 1}]}

  - name: a poller is missed only if it has run
    interval: 15s
    input_series:
      - {series: 'up{job="pullwise-poll", instance="used"}', values: 1 1 0x8}
      - {series: 'pullwise_quota_size{job="pullwise-poll", instance="used"}', values: 90 90 stale}
      - {series: 'up{job="pullwise-poll", instance="unused"}', values: 0x10}
    promql_expr_test:
      - {expr: *firing, eval_time: 80s, exp_samples: []}
      - {expr: *firing, eval_time: 100s, exp_samples: [{labels: '{alertname="PullwisePollerDown"}', value: 1}]}

  - name: a poller is not missed after its --for, but is if it ends long before
    interval: 15s
    input_series:
      - {series: 'up{job="pullwise-poll", instance="done"}', values: 1 1 0x8}
      - {series: 'pullwise_quota_size{job="pullwise-poll", instance="done"}', values: 90 90 stale}
      - {series: 'pullwise_poll_remaining_seconds{job="pullwise-poll", instance="done"}', values: 29 14 stale}
      - {series: 'up{job="pullwise-poll", instance="early"}', values: 1 1 0x8}
      - {series: 'pullwise_quota_size{job="pullwise-poll", instance="early"}', values: 90 90 stale}
      - {series: 'pullwise_poll_remaining_seconds{job="pullwise-poll", instance="early"}', values: 600 585 stale}
    promql_expr_test:
      - {expr: 'count by (instance) (ALERTS)', eval_time: 100s, exp_samples: [{labels: '{instance="early"}', value: 1}]}

  - name: a poller that a server slows down is reported, and one that saves is not
    interval: 15s
    input_series:
      - {series: 'pullwise_poll_slowed{instance="paused", reason="pause"}', values: 1x10}
      - {series: 'pullwise_poll_slowed{instance="saving", reason="policy"}', values: 1x10}
    promql_expr_test:
      - {expr: 'count by (instance) (ALERTS)', eval_time: 100s, exp_samples: [{labels: '{instance="paused"}', value: 1}]}
