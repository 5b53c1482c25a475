groups:
  - name: spillover
    rules:
      - alert: SpilloverDown
        expr: up{job="spillover"} == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: Spillover does not answer scrapes.
          description: Check that it runs, and that Prometheus has its address and token.

      - alert: SpilloverGaveUp
        expr: spillover_supervision_gave_up == 1
        for: 30s
        labels: {severity: critical}
        annotations:
          summary: Supervision has given up.
          description: The plan no longer changes. Find the cause in the log, and restart.

      - alert: SpilloverStoreFailing
        expr: increase(spillover_store_write_errors_total[10m]) > 0
        labels: {severity: critical}
        annotations:
          summary: Changes cannot be stored.
          description: Check the disk that holds the state folder.

      - alert: SpilloverPlanningStuck
        expr: spillover_planning == 1 and increase(spillover_rounds_total[3m]) == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: A run is under way but begins no rounds.
          description: Look for an agent that is down or a node that is silent.

      - alert: SpilloverPlanDegraded
        expr: spillover_plan_status{status="degraded"} == 1
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: The plan lacks an agent that was lost for good.
          description: The plan's field lost says which, and why.

      - alert: SpilloverUnexpectedCrashes
        expr: increase(spillover_crashes_total{cause="unexpected"}[10m]) > 0
        labels: {severity: warning}
        annotations:
          summary: Agents crash without an injected fault.
          description: They are restarted, but this points to a bug.

      - alert: SpilloverRestartLoop
        expr: |
          sum without (role) (rate(spillover_restarts_total[3m])) > 0.1
          unless sum without (kind) (rate(spillover_faults_injected_total[3m])) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Agents keep restarting, and no experiment is running.
          description: An agent that spends its restart budget is lost for good.

      - alert: SpilloverUnmetDemand
        expr: |
          sum without (timing) (spillover_demand_units{timing="unmet"})
          / sum without (timing) (spillover_demand_units) > 0.05
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: Over 5% of demand is unmet.
          description: The plan dashboard shows which periods are full and whose demand is short.

      - alert: SpilloverSlowReplans
        expr: |
          rate(spillover_replan_duration_seconds_sum[10m])
          / rate(spillover_replan_duration_seconds_count[10m]) > 30
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Replans take over 30 seconds on average.
          description: Set a time limit, or use the local scope.

      - alert: SpilloverPlanDrifted
        expr: spillover_plan_drifted == 1
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: The plan's gap has grown well past that of the last full plan.
          description: A dry run with the scope full shows what it would save and move.

      - alert: SpilloverServerErrors
        expr: |
          sum without (route, code) (rate(spillover_http_requests_total{code="5xx"}[5m]))
          / sum without (route, code) (rate(spillover_http_requests_total[5m])) > 0.05
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Over 5% of requests end in a server error.
          description: The log gives the cause of each.

      - alert: SpilloverNodeSilent
        expr: spillover_node_state{state="suspect"} == 1
        for: 15s
        labels: {severity: warning}
        annotations:
          summary: Node {{ $labels.node }} is silent.
          description: Its allocations are released when the grace period ends.

      - alert: SpilloverNodeLost
        expr: spillover_node_lost == 1
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: Node {{ $labels.node }} is lost.
          description: A firm's demand is unmet, or a buffer node's periods are shut. Start it again, or retire the firm.

      - alert: SpilloverPlanStopped
        expr: spillover_plan_status{status="stopped"} == 1
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: The plan has been one that was cut short for 10 minutes.
          description: The run goes on by itself, so look for a silent node, or a time limit that every change reaches.

      - alert: SpilloverNodeReleased
        expr: spillover_node_state{state="released"} == 1
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: Node {{ $labels.node }} has lost its allocations.
          description: The plant plans without it until it joins again.
