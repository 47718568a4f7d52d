groups:
  - name: pullwise
    interval: 5s
    rules:
      # A command may show how it ended in one scrape only, between two evaluations. So this keeps the launcher's
      # last scrape for a minute. The next command's first scrape replaces it.
      - record: pullwise:last_scrape_seconds
        expr: last_over_time((pullwise_run_active * 0 + time())[1m:1s])

      - alert: PullwiseOverBudget
        expr: >-
          last_over_time(pullwise_result_cost_spent[1m]) > 1.05 * last_over_time(pullwise_result_cost_allowed[1m])
          and last_over_time((pullwise_result_cost_spent * 0 + time())[1m:1s]) >= on (job, instance) group_left () pullwise:last_scrape_seconds
        labels:
          run: finished
        annotations:
          summary: &overspent '{{ $labels.policy }}{{ with $labels.point }} at {{ . }}{{ end }} has spent over 5% more than its budget allows.'

      # The first few messages are always ahead of the budget. Each run has labels of its own, and so its own wait.
      - alert: PullwiseOverBudget
        expr: >-
          pullwise_run_info * on () group_left () max(pullwise_budget_used_ratio) > 1.05
          and on () sum({__name__=~"pullwise_queries_sent_total|pullwise_pushes_paid_total"}) >= 100
        for: 30s
        labels:
          run: under-way
        annotations:
          summary: *overspent

      # Paced slots go on without a frozen agent, but their ticks don't come back.
      - alert: PullwiseStalled
        expr: pullwise_tick_overdue_seconds > 10
        annotations:
          summary: A run is on, but its tick is over 10 seconds late.

      # The launcher is asked, since an agent's scrape also fails when it is frozen for a while, or has ended well.
      - alert: PullwiseAgentDown
        expr: >-
          label_replace(
            last_over_time(pullwise_agent_up[1m]) == 0 and on (job, instance) last_over_time(pullwise_run_failed[1m]) == 1
            and last_over_time((pullwise_agent_up * 0 + time())[1m:1s]) >= on (job, instance) group_left () pullwise:last_scrape_seconds,
            "role", "$1", "agent", "(.*)")
        annotations:
          summary: The run has failed, and the {{ $labels.agent }} does not answer.

  - name: pullwise-poll
    interval: 5s
    rules:
      - alert: PullwiseSensorFailing
        expr: pullwise_poll_failures_in_a_row >= 3
        annotations:
          summary: The last {{ $value }} queries of {{ $labels.sensor }} brought no reading.

      # The wait gives a query that is due at max_age the time to be answered.
      - alert: PullwiseSensorStale
        expr: pullwise_reading_age_seconds > pullwise_reading_max_age_seconds unless pullwise_poll_failures_in_a_row >= 3
        for: 30s
        annotations:
          summary: The reading of {{ $labels.sensor }} is older than its max_age.

      # A quota that is used well is often empty, so that alone is no fault.
      - alert: PullwiseQuotaSpent
        expr: pullwise_quota_left < 1 and on (job, instance) (pullwise_reading_age_seconds > pullwise_reading_max_age_seconds unless pullwise_poll_failures_in_a_row >= 3)
        for: 30s
        annotations:
          summary: Nothing is left of {{ $labels.quota }}, and a reading is stale.

      # Saving for livelier times, or following a slow service, is no fault.
      - alert: PullwisePollSlowed
        expr: pullwise_poll_slowed{reason=~"pause|server_count|spent"} == 1
        for: 1m
        annotations:
          summary: The poller asks at under half of {{ $labels.quota }} ({{ $labels.reason }}).

      # Only a poller that has been seen in the last day is missed, and none that was within a minute of the end of its --for.
      - alert: PullwisePollerDown
        expr: >-
          up{job="pullwise-poll"} == 0 and on (job, instance) last_over_time(pullwise_quota_size[1d])
          unless on (job, instance) last_over_time(pullwise_poll_remaining_seconds[1d]) <= 60
        for: 1m
        annotations:
          summary: The poller at {{ $labels.instance }} does not answer.
