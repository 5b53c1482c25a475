# Each alert fires for the instance named ill, and not for the one named well.
rule_files:
  - alerts.yml

evaluation_interval: 1m

tests:
  - name: SpilloverDown
    interval: 1m
    input_series:
      - {series: 'up{job="spillover",instance="ill"}', values: 1x4 0x15}
      - {series: 'up{job="spillover",instance="well"}', values: 1x9 0 1x9}
    alert_rule_test:
      - eval_time: 20m
        alertname: SpilloverDown
        exp_alerts:
          - exp_labels: {job: spillover, instance: ill, severity: critical}
            exp_annotations:
              summary: Spillover does not answer scrapes.
              description: Check that it runs, and that Prometheus has its address and token.

  - name: SpilloverGaveUp
    interval: 1m
    input_series:
      - {series: 'spillover_supervision_gave_up{job="spillover",instance="ill"}', values: 0x4 1x15}
      - {series: 'spillover_supervision_gave_up{job="spillover",instance="well"}', values: 0x20}
    alert_rule_test:
      - eval_time: 20m
        alertname: SpilloverGaveUp
        exp_alerts:
          - exp_labels: {job: spillover, instance: ill, severity: critical}
            exp_annotations:
              summary: Supervision has given up.
              description: The plan no longer changes. Find the cause in the log, and restart.

  - name: SpilloverStoreFailing
    interval: 1m
    input_series:
      - {series: 'spillover_store_write_errors_total{job="spillover",instance="ill"}', values: 0x14 1x5}
      - {series: 'spillover_store_write_errors_total{job="spillover",instance="well"}', values: 0 1x19}
    alert_rule_test:
      - eval_time: 20m
        alertname: SpilloverStoreFailing
        exp_alerts:
          - exp_labels: {job: spillover, instance: ill, severity: critical}
            exp_annotations:
              summary: Changes cannot be stored.
              description: Check the disk that holds the state folder.

  - name: SpilloverPlanningStuck
    interval: 1m
    input_series:
      - {series: 'spillover_planning{job="spillover",instance="ill"}', values: 1x20}
      - {series: 'spillover_rounds_total{job="spillover",instance="ill"}', values: 7x20}
      - {series: 'spillover_planning{job="spillover",instance="well"}', values: 1x20}
      - {series: 'spillover_rounds_total{job="spillover",instance="well"}', values: 0+5x20}
    alert_rule_test:
      - eval_time: 20m
        alertname: SpilloverPlanningStuck
        exp_alerts:
          - exp_labels: {job: spillover, instance: ill, severity: critical}
            exp_annotations:
              summary: A run is under way but begins no rounds.
              description: Look for an agent that is down or a node that is silent.

  - name: SpilloverPlanDegraded
    interval: 1m
    input_series:
      - {series: 'spillover_plan_status{job="spillover",instance="ill",status="degraded"}', values: 0x9 1x10}
      - {series: 'spillover_plan_status{job="spillover",instance="ill",status="converged"}', values: 1x9 0x10}
      - {series: 'spillover_plan_status{job="spillover",instance="well",status="degraded"}', values: 0x20}
      - {series: 'spillover_plan_status{job="spillover",instance="well",status="converged"}', values: 1x20}
    alert_rule_test:
      - eval_time: 20m
        alertname: SpilloverPlanDegraded
        exp_alerts:
          - exp_labels: {job: spillover, instance: ill, severity: warning, status: degraded}
            exp_annotations:
              summary: The plan lacks an agent that was lost for good.
              description: The plan's field lost says which, and why.

  - name: SpilloverUnexpectedCrashes
    interval: 1m
    input_series:
      - {series: 'spillover_crashes_total{job="spillover",instance="ill",cause="unexpected",role="buffer"}', values: 0x14 2x5}
      - {series: 'spillover_crashes_total{job="spillover",instance="ill",cause="injected",role="buffer"}', values: 0x20}
      - {series: 'spillover_crashes_total{job="spillover",instance="well",cause="unexpected",role="buffer"}', values: 0x20}
      - {series: 'spillover_crashes_total{job="spillover",instance="well",cause="injected",role="buffer"}', values: 0+9x20}
    alert_rule_test:
      - eval_time: 20m
        alertname: SpilloverUnexpectedCrashes
        exp_alerts:
          - exp_labels: {job: spillover, instance: ill, severity: warning, cause: unexpected, role: buffer}
            exp_annotations:
              summary: Agents crash without an injected fault.
              description: They are restarted, but this points to a bug.

  - name: SpilloverRestartLoop
    interval: 1m
    input_series:
      - {series: 'spillover_restarts_total{job="spillover",instance="ill",role="liquid"}', values: 0+60x20}
      - {series: 'spillover_faults_injected_total{job="spillover",instance="ill",kind="crash"}', values: 0x20}
      - {series: 'spillover_restarts_total{job="spillover",instance="well",role="liquid"}', values: 0+60x20}
      - {series: 'spillover_faults_injected_total{job="spillover",instance="well",kind="crash"}', values: 0+60x20}
    alert_rule_test:
      - eval_time: 20m
        alertname: SpilloverRestartLoop
        exp_alerts:
          - exp_labels: {job: spillover, instance: ill, severity: warning}
            exp_annotations:
              summary: Agents keep restarting, and no experiment is running.
              description: An agent that spends its restart budget is lost for good.

  - name: SpilloverUnmetDemand
    interval: 1m
    input_series:
      - {series: 'spillover_demand_units{job="spillover",instance="ill",timing="unmet"}', values: 6x20}
      - {series: 'spillover_demand_units{job="spillover",instance="ill",timing="on_time"}', values: 94x20}
      - {series: 'spillover_demand_units{job="spillover",instance="well",timing="unmet"}', values: 4x20}
      - {series: 'spillover_demand_units{job="spillover",instance="well",timing="on_time"}', values: 96x20}
    alert_rule_test:
      - eval_time: 20m
        alertname: SpilloverUnmetDemand
        exp_alerts:
          - exp_labels: {job: spillover, instance: ill, severity: warning}
            exp_annotations:
              summary: Over 5% of demand is unmet.
              description: The plan dashboard shows which periods are full and whose demand is short.

  - name: SpilloverSlowReplans
    interval: 1m
    input_series:
      - {series: 'spillover_replan_duration_seconds_sum{job="spillover",instance="ill"}', values: 0+40x20}
      - {series: 'spillover_replan_duration_seconds_count{job="spillover",instance="ill"}', values: 0+1x20}
      - {series: 'spillover_replan_duration_seconds_sum{job="spillover",instance="well"}', values: 0+20x20}
      - {series: 'spillover_replan_duration_seconds_count{job="spillover",instance="well"}', values: 0+1x20}
    alert_rule_test:
      - eval_time: 20m
        alertname: SpilloverSlowReplans
        exp_alerts:
          - exp_labels: {job: spillover, instance: ill, severity: warning}
            exp_annotations:
              summary: Replans take over 30 seconds on average.
              description: Set a time limit, or use the local scope.

  - name: SpilloverPlanDrifted
    interval: 1m
    input_series:
      - {series: 'spillover_plan_drifted{job="spillover",instance="ill"}', values: 1x40}
      - {series: 'spillover_plan_drifted{job="spillover",instance="well"}', values: 0x20 1x19}
    alert_rule_test:
      - eval_time: 40m
        alertname: SpilloverPlanDrifted
        exp_alerts:
          - exp_labels: {job: spillover, instance: ill, severity: warning}
            exp_annotations:
              summary: The plan's gap has grown well past that of the last full plan.
              description: A dry run with the scope full shows what it would save and move.

  - name: SpilloverServerErrors
    interval: 1m
    input_series:
      - {series: 'spillover_http_requests_total{job="spillover",instance="ill",route="/",code="5xx"}', values: 0+10x20}
      - {series: 'spillover_http_requests_total{job="spillover",instance="ill",route="/",code="4xx"}', values: 0+90x20}
      - {series: 'spillover_http_requests_total{job="spillover",instance="well",route="/",code="5xx"}', values: 0+1x20}
      - {series: 'spillover_http_requests_total{job="spillover",instance="well",route="/",code="4xx"}', values: 0+90x20}
    alert_rule_test:
      - eval_time: 20m
        alertname: SpilloverServerErrors
        exp_alerts:
          - exp_labels: {job: spillover, instance: ill, severity: warning}
            exp_annotations:
              summary: Over 5% of requests end in a server error.
              description: The log gives the cause of each.

  - name: SpilloverNodeSilent
    interval: 1m
    input_series:
      - {series: 'spillover_node_state{job="spillover",instance="ill",node="acme",state="suspect"}', values: 0x14 1x5}
      - {series: 'spillover_node_state{job="spillover",instance="well",node="acme",state="suspect"}', values: 0x9 1 0x9}
    alert_rule_test:
      - eval_time: 20m
        alertname: SpilloverNodeSilent
        exp_alerts:
          - exp_labels: {job: spillover, instance: ill, severity: warning, node: acme, state: suspect}
            exp_annotations:
              summary: Node acme is silent.
              description: Its allocations are released when the grace period ends.

  - name: SpilloverNodeLost
    interval: 1m
    input_series:
      - {series: 'spillover_node_lost{job="spillover",instance="ill",node="acme"}', values: 0x14 1x5}
      - {series: 'spillover_node_lost{job="spillover",instance="well",node="acme"}', values: 0x9 1x4 0x5}
    alert_rule_test:
      - eval_time: 20m
        alertname: SpilloverNodeLost
        exp_alerts:
          - exp_labels: {job: spillover, instance: ill, severity: critical, node: acme}
            exp_annotations:
              summary: Node acme is lost.
              description: A firm's demand is unmet, or a buffer node's periods are shut. Start it again, or retire the firm.

  - name: SpilloverPlanStopped
    interval: 1m
    input_series:
      - {series: 'spillover_plan_status{job="spillover",instance="ill",status="stopped"}', values: 0x4 1x15}
      - {series: 'spillover_plan_status{job="spillover",instance="well",status="stopped"}', values: 1x7 0x4 1x7}
    alert_rule_test:
      - eval_time: 20m
        alertname: SpilloverPlanStopped
        exp_alerts:
          - exp_labels: {job: spillover, instance: ill, severity: warning, status: stopped}
            exp_annotations:
              summary: The plan has been one that was cut short for 10 minutes.
              description: The run goes on by itself, so look for a silent node, or a time limit that every change reaches.

  - name: SpilloverNodeReleased
    interval: 1m
    input_series:
      - {series: 'spillover_node_state{job="spillover",instance="ill",node="acme",state="released"}', values: 0x14 1x5}
      - {series: 'spillover_node_state{job="spillover",instance="well",node="acme",state="released"}', values: 0x9 1x4 0x5}
    alert_rule_test:
      - eval_time: 20m
        alertname: SpilloverNodeReleased
        exp_alerts:
          - exp_labels: {job: spillover, instance: ill, severity: warning, node: acme, state: released}
            exp_annotations:
              summary: Node acme has lost its allocations.
              description: The plant plans without it until it joins again.
