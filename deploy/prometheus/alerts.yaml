# Example rules. Every silo reports the same gauges of the store, so each rule takes them together and fires once.
groups:
  - name: goteval
    rules:
      - alert: GotEvalNightWithoutScores
        expr: max by (scorecard, alert) (goteval_scorecard_alert{alert=~"failed|missed|missing_period"}) == 1
        labels: { severity: critical }
        annotations:
          summary: "Scorecard {{ $labels.scorecard }}: {{ $labels.alert }}. A night has no scores."
          description: "/scorecards/{{ $labels.scorecard }} gives the cause and the remedy."

      - alert: GotEvalDoubtfulInput
        expr: max by (scorecard, alert) (goteval_scorecard_alert{alert=~"few_actuals|few_forecasts|no_new_period|rows_left_out"}) == 1
        labels: { severity: warning }
        annotations:
          summary: "Scorecard {{ $labels.scorecard }}: {{ $labels.alert }}. A file may be cut off, stale or bad."

      - alert: GotEvalForecastsGotWorse
        expr: max by (scorecard, alert) (goteval_scorecard_alert{alert=~"above_threshold|worse_than_usual"}) == 1
        labels: { severity: warning }
        annotations:
          summary: "Scorecard {{ $labels.scorecard }}: {{ $labels.alert }}"
          description: "/scorecards/{{ $labels.scorecard }}/worse lists the groups and products."

      # GotEval cannot know when another scheduler was due. This suits scorecards that are fed daily.
      - alert: GotEvalScorecardStale
        expr: time() - max by (scorecard) (goteval_scorecard_last_completed_timestamp_seconds) > 30 * 3600
        labels: { severity: warning }
        annotations:
          summary: "Scorecard {{ $labels.scorecard }} has had no completed night for {{ $value | humanizeDuration }}"

      - alert: GotEvalScorecardUnreadable
        expr: max by (scorecard) (goteval_scorecard_readable) == 0
        for: 10m
        labels: { severity: critical }
        annotations:
          summary: "Scorecard {{ $labels.scorecard }} cannot be read. The page / says why."

      - alert: GotEvalRunStuck
        expr: max(goteval_unfinished_runs_oldest_age_seconds) > 4 * 3600
        labels: { severity: warning }
        annotations:
          summary: "A run has been unfinished for {{ $value | humanizeDuration }}. See /runs."

      - alert: GotEvalStoreUnreachable
        expr: goteval_store_up == 0
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.instance }} cannot read its store, so its other gauges are out of date"

      # With no server, no schedule fires and no other alert can be raised.
      - alert: GotEvalDown
        expr: absent(goteval_store_up)
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: "No GotEval server answers"
