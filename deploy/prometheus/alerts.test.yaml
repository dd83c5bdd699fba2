# promtool test rules deploy/prometheus/alerts.test.yaml
rule_files:
  - alerts.yaml
tests:
  - name: Two silos that report the same fire each rule once, and a good scorecard none
    interval: 1m
    input_series:
      - { series: 'goteval_scorecard_alert{instance="a", scorecard="eu", alert="missed"}', values: 1x2000 }
      - { series: 'goteval_scorecard_alert{instance="b", scorecard="eu", alert="missed"}', values: 1x2000 }
      - { series: 'goteval_scorecard_alert{instance="a", scorecard="eu", alert="few_actuals"}', values: 1x2000 }
      - { series: 'goteval_scorecard_alert{instance="a", scorecard="eu", alert="worse_than_usual"}', values: 1x2000 }
      - { series: 'goteval_scorecard_alert{instance="a", scorecard="us", alert="failed"}', values: 0x2000 }
      - { series: 'goteval_scorecard_last_completed_timestamp_seconds{instance="a", scorecard="eu"}', values: 0x2000 }
      - { series: 'goteval_scorecard_last_completed_timestamp_seconds{instance="a", scorecard="us"}', values: 86400x2000 }
      - { series: 'goteval_scorecard_readable{instance="a", scorecard="eu"}', values: 0x2000 }
      - { series: 'goteval_unfinished_runs_oldest_age_seconds{instance="a"}', values: 0+60x2000 }
      - { series: 'goteval_store_up{instance="a"}', values: 1x2000 }
      - { series: 'goteval_store_up{instance="b"}', values: 0x2000 }
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 31h
        exp_samples:
          - { labels: '{alertname="GotEvalNightWithoutScores"}', value: 1 }
          - { labels: '{alertname="GotEvalDoubtfulInput"}', value: 1 }
          - { labels: '{alertname="GotEvalForecastsGotWorse"}', value: 1 }
          - { labels: '{alertname="GotEvalScorecardStale"}', value: 1 }
          - { labels: '{alertname="GotEvalScorecardUnreadable"}', value: 1 }
          - { labels: '{alertname="GotEvalRunStuck"}', value: 1 }
          - { labels: '{alertname="GotEvalStoreUnreachable"}', value: 1 }
  - name: Silence fires too
    alert_rule_test:
      - alertname: GotEvalDown
        eval_time: 6m
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations: { summary: No GotEval server answers }
