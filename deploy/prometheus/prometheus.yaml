# prometheus --config.file=deploy/prometheus/prometheus.yaml, with the server's GOTEVAL_API_READ_KEY in a file `read-key` beside it.
rule_files:
  - alerts.yaml
scrape_configs:
  - job_name: goteval
    scrape_interval: 1m
    authorization:
      credentials_file: read-key
    static_configs:
      # Every silo, each by its own address: the counters are per silo.
      - targets: ["127.0.0.1:8080"]
