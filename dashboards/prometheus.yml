# For experiments started with --metrics-port 9400, and poll with --metrics-port 9464.
global:
  scrape_interval: 1s

rule_files:
  - alerts.yml

scrape_configs:
  - job_name: pullwise-launcher
    static_configs:
      - targets: [127.0.0.1:9400]

  - job_name: pullwise-agents
    # Discovery gives each agent the role label that its own series carry too.
    honor_labels: true
    http_sd_configs:
      - url: http://127.0.0.1:9400/targets
        refresh_interval: 2s

  - job_name: pullwise-poll
    static_configs:
      - targets: [127.0.0.1:9464]
