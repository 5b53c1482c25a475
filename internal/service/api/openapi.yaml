openapi: 3.0.3
info:
  title: Spillover
  version: "1"
  description: |
    The API of `spillover serve`. Periods count from 1. Bodies are JSON or YAML.
    The token is needed only if the server was given one.
servers:
  - url: /
security:
  - token: []
  - {}

paths:
  /api/v1/plan:
    get:
      operationId: getPlan
      summary: The last stored plan
      responses:
        "200":
          description: A feasible plan. It belongs to the problem that has the same ETag.
          headers: {ETag: {$ref: "#/components/headers/ETag"}}
          content: {application/json: {schema: {$ref: "#/components/schemas/Plan"}}}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/problem:
    get:
      operationId: getProblem
      summary: The problem, with all stored changes
      responses:
        "200":
          description: The problem.
          headers: {ETag: {$ref: "#/components/headers/ETag"}}
          content: {application/json: {schema: {$ref: "#/components/schemas/Problem"}}}
        default: {$ref: "#/components/responses/Error"}
    put:
      operationId: putProblem
      summary: Take an edited problem, next week's or a table, and replan the difference
      description: |
        Items are matched by name and periods by label. Frozen periods that are still in view must stay as they are.
        What a table does not state stays the plant's, and the periods before its first are closed as planned.
      parameters:
        - {name: file, in: query, description: "The name of the body's file, which makes it a table.", schema: {type: string, maxLength: 255}}
        - name: table
          in: query
          description: The table flags of the command line, with underscores, such as dates or item_column.
          style: form
          explode: true
          schema: {type: object, additionalProperties: {type: string}}
        - $ref: "#/components/parameters/DryRun"
        - $ref: "#/components/parameters/Scope"
        - $ref: "#/components/parameters/MoveCost"
        - $ref: "#/components/parameters/FirmThrough"
        - $ref: "#/components/parameters/Plan"
        - $ref: "#/components/parameters/Problem"
        - $ref: "#/components/parameters/Chart"
        - $ref: "#/components/parameters/Resources"
        - $ref: "#/components/parameters/IdempotencyKey"
        - $ref: "#/components/parameters/IfMatch"
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/Problem"}}
          application/yaml: {schema: {$ref: "#/components/schemas/Problem"}}
          text/csv: {}
          application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
      responses:
        "200": {$ref: "#/components/responses/Answer"}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/changes:
    post:
      operationId: postChanges
      summary: Apply a list of changes, whole or not at all
      description: Requests are applied in the order they arrive. The answer comes once the new plan is stored.
      parameters:
        - $ref: "#/components/parameters/DryRun"
        - $ref: "#/components/parameters/Scope"
        - $ref: "#/components/parameters/MoveCost"
        - $ref: "#/components/parameters/FirmThrough"
        - $ref: "#/components/parameters/Plan"
        - $ref: "#/components/parameters/Problem"
        - $ref: "#/components/parameters/Chart"
        - $ref: "#/components/parameters/Resources"
        - $ref: "#/components/parameters/IdempotencyKey"
        - $ref: "#/components/parameters/IfMatch"
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/Changes"}}
          application/yaml: {schema: {$ref: "#/components/schemas/Changes"}}
      responses:
        "200": {$ref: "#/components/responses/Answer"}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/plan.xlsx:
    get:
      operationId: getWorkbook
      summary: The last stored plan as a workbook
      responses:
        "200":
          description: A plant with nodes refuses it.
          content: {application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/explain:
    get:
      operationId: getExplanation
      summary: Why an item's demand is made when it is
      parameters:
        - {name: item, in: query, required: true, schema: {type: string}}
        - {name: period, in: query, description: "A number or a label. Left out, all demand that is not on time.", schema: {type: string}}
      responses:
        "200":
          description: What `spillover explain --json` gives, with its text. A plant with nodes refuses it.
          content: {application/json: {schema: {$ref: "#/components/schemas/Explanation"}}}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/resources:
    get:
      operationId: getResources
      summary: Load by resource and period, bottlenecks first
      responses:
        "200":
          description: Those of the plan that has the same ETag.
          headers: {ETag: {$ref: "#/components/headers/ETag"}}
          content:
            application/json:
              schema: {type: object, additionalProperties: false, required: [resources], properties: {resources: {$ref: "#/components/schemas/Loads"}}}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/revisions:
    get:
      operationId: getRevisions
      summary: The history
      responses:
        "200":
          description: The revisions that are kept, newest first.
          content: {application/json: {schema: {$ref: "#/components/schemas/Revisions"}}}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/revisions/{n}:
    get:
      operationId: getRevision
      summary: One revision
      parameters:
        - $ref: "#/components/parameters/Revision"
      responses:
        "200":
          description: It has its request, problem and plan.
          content: {application/json: {schema: {$ref: "#/components/schemas/Revision"}}}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/revisions/{n}/difference:
    get:
      operationId: getDifference
      summary: The difference between two revisions
      parameters:
        - $ref: "#/components/parameters/Revision"
        - {name: from, in: query, description: The default is the one before., schema: {type: integer, minimum: 1}}
      responses:
        "200":
          description: What leads from that one to this one.
          content: {application/json: {schema: {$ref: "#/components/schemas/Difference"}}}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/revisions/{n}/restore:
    post:
      operationId: postRestore
      summary: Store an earlier problem and its plan again, as a new revision
      description: This also undoes a freeze or an advance. A plant with nodes refuses it.
      parameters:
        - $ref: "#/components/parameters/Revision"
        - $ref: "#/components/parameters/DryRun"
        - $ref: "#/components/parameters/Plan"
        - $ref: "#/components/parameters/Problem"
        - $ref: "#/components/parameters/Chart"
        - $ref: "#/components/parameters/Resources"
        - $ref: "#/components/parameters/IdempotencyKey"
        - $ref: "#/components/parameters/IfMatch"
      responses:
        "200": {$ref: "#/components/responses/Answer"}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/nodes/{name}/retire:
    post:
      operationId: postRetire
      summary: Take a firm out of the plan, as if it had left
      description: It is refused for a firm that is connected or unknown. A retired firm may join again.
      parameters:
        - {name: name, in: path, required: true, schema: {type: string}}
        - $ref: "#/components/parameters/Plan"
        - $ref: "#/components/parameters/Problem"
        - $ref: "#/components/parameters/Chart"
        - $ref: "#/components/parameters/Resources"
        - $ref: "#/components/parameters/IdempotencyKey"
        - $ref: "#/components/parameters/IfMatch"
      responses:
        "200": {$ref: "#/components/responses/Answer"}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/faults:
    description: These need --allow-faults.
    get:
      operationId: getFaults
      summary: The faults that are waiting or at work
      responses:
        "200": {$ref: "#/components/responses/Faults"}
        default: {$ref: "#/components/responses/Error"}
    post:
      operationId: postFaults
      summary: Inject faults
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: "#/components/schemas/Faults"}}
          application/yaml: {schema: {$ref: "#/components/schemas/Faults"}}
      responses:
        "200": {$ref: "#/components/responses/Faults"}
        default: {$ref: "#/components/responses/Error"}
    delete:
      operationId: deleteFaults
      summary: End all faults
      responses:
        "200": {$ref: "#/components/responses/Faults"}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/status:
    get:
      operationId: getStatus
      summary: The plan's figures, the health of agents and nodes, and recent events
      responses:
        "200":
          description: The status. It has no plan before the first one is stored.
          content: {application/json: {schema: {$ref: "#/components/schemas/Status"}}}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/charts/load.svg:
    get:
      operationId: getLoadChart
      summary: Load against capacity by period, of the worst bottleneck if there are several resources
      responses:
        "200": {$ref: "#/components/responses/Chart"}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/charts/cost.svg:
    get:
      operationId: getCostChart
      summary: The cost of the last 500 plans since the service started
      responses:
        "200": {$ref: "#/components/responses/Chart"}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/openapi.yaml:
    get:
      operationId: getDescription
      summary: This description
      security: []
      responses:
        "200":
          description: OpenAPI 3.0.
          content: {application/yaml: {schema: {type: object}}}
        default: {$ref: "#/components/responses/Error"}
  /metrics:
    get:
      operationId: getMetrics
      summary: Metrics for Prometheus
      responses:
        "200": {$ref: "#/components/responses/Text"}
        default: {$ref: "#/components/responses/Error"}
  /-/healthy:
    get:
      operationId: getHealthy
      summary: 200 while the process runs
      security: []
      responses:
        "200": {$ref: "#/components/responses/Text"}
        default: {$ref: "#/components/responses/Error"}
  /-/ready:
    get:
      operationId: getReady
      summary: 200 once there is a settled plan, and 503 before
      security: []
      responses:
        "200": {$ref: "#/components/responses/Text"}
        default: {$ref: "#/components/responses/Error"}

components:
  securitySchemes:
    token: {type: http, scheme: bearer}

  headers:
    ETag:
      description: The revision, in quotes.
      required: true
      schema: {type: string, pattern: '^"[0-9]+"$'}

  parameters:
    DryRun:
      {name: dry_run, in: query, description: "Show the result, and change nothing.", schema: {type: boolean, default: false}}
    Scope:
      name: scope
      in: query
      description: Whether evicted demand may push out lower bids (ripple), or take free room only (local), or every lot may move (full). The default is that of --scope.
      schema: {$ref: "#/components/schemas/Scope"}
    MoveCost:
      {name: move_cost, in: query, description: In place of --move-cost., schema: {type: number, minimum: 0}}
    FirmThrough:
      name: firm_through
      in: query
      description: In place of --firm-through. A label or a number in the horizon that the request leaves, or 0 for none.
      schema: {type: string}
    Revision:
      {name: n, in: path, required: true, schema: {type: integer, minimum: 1}}
    Problem:
      {name: problem, in: query, description: Add the whole problem to the answer., schema: {type: boolean, default: false}}
    Plan:
      {name: plan, in: query, description: Add the whole plan to the answer., schema: {type: boolean, default: false}}
    Chart:
      {name: chart, in: query, description: Add the chart of load against capacity., schema: {type: boolean, default: false}}
    Resources:
      {name: resources, in: query, description: Add the load by resource and period., schema: {type: boolean, default: false}}
    IdempotencyKey:
      name: Idempotency-Key
      in: header
      description: A request that repeats one of the last 1,000 keys is answered again, but not applied again.
      schema: {type: string, maxLength: 255}
    IfMatch:
      {name: If-Match, in: header, description: Refuse the request unless this is the current ETag., schema: {type: string}}

  responses:
    Answer:
      description: What the request did, or would do.
      headers: {ETag: {$ref: "#/components/headers/ETag"}}
      content: {application/json: {schema: {$ref: "#/components/schemas/Answer"}}}
    Faults:
      description: The faults that are now waiting or at work. One that has fired and is over is left out.
      content: {application/json: {schema: {$ref: "#/components/schemas/Faults"}}}
    Chart:
      description: A chart.
      content: {image/svg+xml: {}}
    Text:
      description: Plain text.
      content: {text/plain: {schema: {type: string}}}
    Error:
      description: |
        The request changed nothing. By status: 400 bad_input; 401 unauthorized; 403 foreign_host,
        cross_origin or faults_off; 404 not_found; 405 method_not_allowed; 408 too_slow; 409 refused;
        412 stale; 413 too_large; 422 key_reused; 429 busy; 503 not_ready or unavailable; 507 not_stored.
        500 internal is a bug, and promises nothing.
      content: {application/json: {schema: {$ref: "#/components/schemas/Error"}}}

  schemas:
    Error:
      type: object
      additionalProperties: false
      required: [error, code]
      properties:
        error: {type: string, description: The cause in words.}
        code:
          type: string
          enum: [bad_input, unauthorized, foreign_host, cross_origin, faults_off, not_found, method_not_allowed, too_slow,
                 refused, stale, too_large, key_reused, busy, internal, not_ready, unavailable, not_stored]
        faults:
          type: array
          description: All that is wrong with a body, each with its place.
          items:
            type: object
            additionalProperties: false
            required: [cause]
            properties: {file: {type: string}, line: {type: integer}, path: {type: string}, cause: {type: string}}
        choices:
          type: array
          description: The ways to read a table that leaves a question open. Add one's query, and send the table again.
          items:
            type: object
            additionalProperties: false
            required: [query, reads]
            properties: {query: {type: string}, reads: {type: string}}

    Problem:
      type: object
      additionalProperties: false
      description: It has capacity or resources. Version 2 is written only where it has a rule, a resource or overtime.
      required: [items]
      properties:
        version: {type: integer, enum: [1, 2]}
        periods: {type: array, items: {type: string}}
        capacity: {type: array, items: {type: number, minimum: 0}}
        overtime: {$ref: "#/components/schemas/Series"}
        overtime_cost: {$ref: "#/components/schemas/Series"}
        resources: {type: array, items: {$ref: "#/components/schemas/Resource"}}
        frozen_through: {type: integer, minimum: 0}
        elapsed: {type: integer, minimum: 0, description: How many periods advances have dropped.}
        items: {type: array, items: {$ref: "#/components/schemas/Item"}}
    Resource:
      type: object
      additionalProperties: false
      required: [name, capacity]
      properties:
        name: {type: string}
        capacity: {type: array, items: {type: number, minimum: 0}}
        overtime: {$ref: "#/components/schemas/Series"}
        overtime_cost: {$ref: "#/components/schemas/Series"}
    Route:
      type: object
      description: One way to make an item. What it or a use leaves out is the item's.
      additionalProperties: false
      required: [name, uses]
      properties:
        name: {type: string}
        unit_cost: {$ref: "#/components/schemas/Series"}
        setup_cost: {$ref: "#/components/schemas/Series"}
        uses:
          type: array
          minItems: 1
          items:
            type: object
            additionalProperties: false
            required: [resource]
            properties: {resource: {type: string}, usage: {type: number}, setup_time: {type: number}}
    Item:
      type: object
      additionalProperties: false
      required: [name, demand]
      properties:
        name: {type: string}
        owner: {type: string}
        demand: {$ref: "#/components/schemas/Units"}
        usage: {type: number, default: 1}
        setup_time: {type: number}
        initial_stock: {type: integer, format: int64, description: Negative for a backlog.}
        unit_cost: {$ref: "#/components/schemas/Series"}
        setup_cost: {$ref: "#/components/schemas/Series"}
        holding_cost: {$ref: "#/components/schemas/Series"}
        backorder_cost: {$ref: "#/components/schemas/Series"}
        lost_sale_cost: {type: number}
        surplus_cost: {type: number}
        min_lot: {type: integer, format: int64}
        max_lot: {type: integer, format: int64}
        lot_multiple: {type: integer, format: int64}
        first_period: {$ref: "#/components/schemas/Period"}
        last_period:
          description: A number or a label. It is 0 once the horizon has rolled past it.
          oneOf: [{type: integer, minimum: 0}, {type: string}]
        lead_time: {type: integer, minimum: 0, description: The periods after which a lot joins the stock.}
        receipts: {$ref: "#/components/schemas/Units"}
        safety_stock: {$ref: "#/components/schemas/Series"}
        shortfall_cost: {type: number}
        max_stock: {$ref: "#/components/schemas/Series"}
        routes: {type: array, items: {$ref: "#/components/schemas/Route"}}
        pins:
          type: array
          items:
            type: object
            additionalProperties: false
            required: [period, quantity]
            properties: {period: {type: integer}, quantity: {type: integer, format: int64}, route: {type: string}}
    Units:
      {type: array, description: One number a period., items: {type: integer, format: int64, minimum: 0}}
    Series:
      description: One number for all periods, or one for each.
      oneOf: [{type: number}, {type: array, items: {type: number}}]

    Plan:
      type: object
      additionalProperties: false
      required: [version, strategy, status, cost, items, stats]
      properties:
        version: {type: integer, enum: [1, 2]}
        strategy: {$ref: "#/components/schemas/Strategy"}
        status: {$ref: "#/components/schemas/PlanStatus"}
        cost: {$ref: "#/components/schemas/Cost"}
        periods: {type: array, items: {type: string}}
        resources: {type: array, items: {type: string}}
        heuristic_cost: {type: number, description: The paper's Z.}
        lower_bound: {type: number}
        gap: {type: number}
        avoidable_gap: {type: number}
        stats: {$ref: "#/components/schemas/Stats"}
        replan: {$ref: "#/components/schemas/Replan"}
        prices: {type: array, items: {type: number}, description: "One a period for the first resource, then for the second, and so on."}
        unpriced: {type: array, items: {type: integer}, description: "The places in prices, from 1, that had no capacity when they were found."}
        fingerprint: {type: string, description: Identifies the problem.}
        lost: {$ref: "#/components/schemas/Lost"}
        items:
          type: array
          items:
            type: object
            additionalProperties: false
            required: [name, production, unmet]
            properties:
              name: {type: string}
              production: {$ref: "#/components/schemas/Units"}
              routes:
                type: array
                description: The lots on each route. They sum to production.
                items:
                  type: object
                  additionalProperties: false
                  required: [name, production]
                  properties: {name: {type: string}, production: {$ref: "#/components/schemas/Units"}}
              unmet: {type: integer, format: int64}
              allocations:
                type: array
                description: Each is the period due, the period made, the quantity, the bid, and the route's number unless it is 1.
                items: {type: array, minItems: 4, maxItems: 5, items: {type: number}}
    Lost:
      type: array
      items:
        type: object
        additionalProperties: false
        required: [role, reason]
        properties: {role: {type: string}, item: {type: string}, resource: {type: string}, period: {type: integer}, reason: {type: string}}
    Scope: {type: string, enum: [ripple, local, full]}
    Strategy: {type: string, enum: [paper, standing, refined]}
    PlanStatus: {type: string, enum: [converged, stopped, degraded]}
    Cost:
      type: object
      additionalProperties: false
      description: A plant with nodes knows the total alone, and not even that of a plan that was cut short before its firms answered.
      properties:
        total: {type: number}
        production: {type: number}
        setup: {type: number}
        holding: {type: number}
        backorder: {type: number}
        lost_sales: {type: number}
        surplus: {type: number}
        shortfall: {type: number}
        overtime: {type: number}
        penalty: {type: number, description: The part of the total that stands in for costs left out.}
    Stats:
      type: object
      additionalProperties: false
      required: [rounds, messages, restarts, seconds]
      properties: {rounds: {type: integer}, messages: {type: integer}, restarts: {type: integer}, seconds: {type: number}}
    Replan:
      type: object
      description: What a replan touched. A plan that was stored before lots were counted has the first three only.
      additionalProperties: false
      required: [agents, affected, changed]
      properties:
        agents: {type: integer, description: All liquids.}
        affected: {type: integer, description: The liquids that received any message.}
        changed: {type: integer, description: The liquids whose allocation differs.}
        lots: {type: integer, description: The old plan's lots above 0.}
        lots_moved: {type: integer, description: The lots whose quantity differs.}
        owners_woken: {type: integer}
        buffers_woken: {type: integer}
        move_cost: {type: number, description: What the refined strategy weighed against each move.}
        full_gap: {type: number, description: The proven gap of the last plan in which every owner could move.}
        drifted: {type: boolean, description: The gap has since grown well past that.}

    Changes:
      type: object
      additionalProperties: false
      required: [changes]
      properties:
        version: {type: integer, enum: [1, 2]}
        changes: {type: array, items: {$ref: "#/components/schemas/Change"}}
      example:
        changes:
          - {kind: freeze, through: 2}
          - {kind: capacity, period: 4, scale: 0.5}
    Change:
      type: object
      description: |
        A change of capacity, overtime, demand, receipt, cost or rule has one of set, scale and add.
        One that the plant's strategy cannot plan with is bad_input.
      additionalProperties: false
      required: [kind]
      properties:
        kind:
          type: string
          enum: [add_item, add_resource, add_route, advance, capacity, cost, demand, freeze, overtime, pin, receipt,
                 remove_item, remove_resource, remove_route, rule, stock, unpin]
        resource:
          description: A name, or for add_resource the resource. Left out, a change of capacity, overtime or overtime_cost is for all.
          oneOf: [{type: string}, {$ref: "#/components/schemas/Resource"}]
        route:
          description: A name, or for add_route the route. A pin above 0 needs it if the item has several.
          oneOf: [{type: string}, {$ref: "#/components/schemas/Route"}]
        rule: {type: string, enum: [min_lot, max_lot, lot_multiple, first_period, last_period, lead_time, safety_stock, max_stock]}
        clear: {type: boolean, description: Takes the rule away.}
        item:
          description: A name, or for add_item the item.
          oneOf: [{type: string}, {$ref: "#/components/schemas/Item"}]
        period: {$ref: "#/components/schemas/Period"}
        through: {$ref: "#/components/schemas/Period"}
        cost: {type: string, description: "The name of one of an item's or a route's costs, or overtime_cost."}
        set: {type: number}
        scale: {type: number}
        add: {type: number}
        quantity: {type: integer, format: int64, description: "The lot to pin. Left out, it is the current one."}
        append:
          type: array
          description: The periods that an advance adds. Demand, costs, receipts and stock rules are by item.
          items:
            type: object
            additionalProperties: {type: object, additionalProperties: {type: number}}
            properties:
              label: {type: string}
              capacity: {$ref: "#/components/schemas/ByResource"}
              overtime: {$ref: "#/components/schemas/ByResource"}
              overtime_cost: {$ref: "#/components/schemas/ByResource"}
    ByResource:
      description: One number for all resources, or one for each that is named.
      oneOf: [{type: number, minimum: 0}, {type: object, additionalProperties: {type: number, minimum: 0}}]
    Period:
      description: A number or a label.
      oneOf: [{type: integer, minimum: 1}, {type: string}]
    Answer:
      type: object
      additionalProperties: false
      required: [revision, status, cost, stats, dry_run, replayed]
      properties:
        revision: {type: integer, format: int64, description: "That of the new plan, or of the one that a dry run began from."}
        status: {$ref: "#/components/schemas/PlanStatus"}
        cost: {$ref: "#/components/schemas/Cost"}
        cost_before: {type: number, description: Left out if that plan has no total.}
        replan: {$ref: "#/components/schemas/Replan"}
        stats: {$ref: "#/components/schemas/Stats"}
        dry_run: {type: boolean}
        replayed: {type: boolean, description: "The key was seen before. This answer has no moves, plan or chart."}
        lots_moved: {type: integer}
        moves: {$ref: "#/components/schemas/Moves"}
        more_moves: {type: integer}
        periods: {type: array, items: {type: string}, description: The labels of the new plan.}
        shift: {type: integer, description: "How many periods were closed. If any came or went, the two costs cover different ones."}
        notes: {type: array, items: {type: string}, description: "How a table was read, and what it closes, adds and keeps."}
        problem: {$ref: "#/components/schemas/Problem"}
        plan: {$ref: "#/components/schemas/Plan"}
        chart: {type: string, description: SVG.}
        resources: {$ref: "#/components/schemas/Loads"}
        warnings: {$ref: "#/components/schemas/Warnings"}
    Warnings:
      {type: array, maxItems: 21, items: {type: string}, description: "The first 20 items whose rules leave them no lot, and then how many more there are."}
    Loads:
      type: array
      description: Bottlenecks first. Each list has a number for each period.
      items:
        type: object
        additionalProperties: false
        required: [name, load, capacity, overtime, use, full_periods]
        properties:
          name: {type: string, description: Empty for a problem's one capacity.}
          load: {type: array, items: {type: number}}
          capacity: {type: array, items: {type: number}, description: 0 while its buffer is lost.}
          overtime: {type: array, items: {type: number}, description: The part of the load that is overtime.}
          estimated_saving: {type: array, items: {type: number}, description: "What one more unit of capacity would save, estimated from the plan's prices."}
          use: {type: number, description: All load over all capacity.}
          full_periods: {type: integer}
    Moves:
      type: array
      description: The largest moves, in the periods of the later plan.
      maxItems: 100
      items:
        type: object
        additionalProperties: false
        required: [item, quantity, from, to]
        properties:
          item: {type: string}
          quantity: {type: integer, format: int64}
          from: {type: integer, description: 0 for units that were not made before.}
          to: {type: integer, description: 0 for units that are made no longer.}
          unmet: {type: boolean, description: The 0 stands for unmet demand.}
          from_route: {type: string}
          to_route: {type: string}
    Explanation:
      type: object
      additionalProperties: false
      required: [item, strategy, demands, text]
      properties:
        item: {type: string}
        strategy: {type: string}
        demands: {type: array, items: {type: object}}
        rounded: {type: array, items: {type: object}, description: The lots that a rule makes larger than they need be.}
        shortfalls: {type: array, items: {type: object}, description: The periods that end under the safety stock.}
        move_cost: {type: number}
        text: {type: string}

    Revisions:
      type: object
      additionalProperties: false
      required: [keep, revisions]
      properties:
        keep: {type: integer, description: That of --history.}
        revisions: {type: array, items: {$ref: "#/components/schemas/Revision"}}
    Revision:
      type: object
      description: A list leaves out request, problem and plan.
      additionalProperties: false
      required: [revision, time, summary, changes, status, cost, lots_moved]
      properties:
        revision: {type: integer, format: int64}
        time: {type: string, format: date-time}
        summary: {type: string}
        changes: {type: array, maxItems: 20, items: {type: string}, description: In words.}
        more_changes: {type: integer}
        restored: {type: integer, format: int64, description: The revision that this one brought back.}
        status: {$ref: "#/components/schemas/PlanStatus"}
        cost: {$ref: "#/components/schemas/Cost"}
        lots_moved: {type: integer, description: Against the revision before.}
        scope: {$ref: "#/components/schemas/Scope"}
        move_cost: {type: number, description: Left out where the default was used.}
        firm_through: {type: string}
        request: {$ref: "#/components/schemas/Changes"}
        problem: {$ref: "#/components/schemas/Problem"}
        plan: {$ref: "#/components/schemas/Plan"}
    Difference:
      type: object
      description: Its fields are as in an Answer.
      additionalProperties: false
      required: [from, to, cost, lots_moved, moves]
      properties:
        from: {type: integer, format: int64}
        to: {type: integer, format: int64}
        cost: {$ref: "#/components/schemas/Cost"}
        cost_before: {type: number}
        lots_moved: {type: integer}
        moves: {$ref: "#/components/schemas/Moves"}
        more_moves: {type: integer}
        periods: {type: array, items: {type: string}}
        shift: {type: integer}

    Faults:
      type: object
      required: [faults]
      properties:
        faults:
          type: array
          maxItems: 1000
          items:
            type: object
            description: A fault as it stands in an experiment.
            required: [kind]
            properties: {kind: {type: string}}
        victims:
          type: array
          readOnly: true
          description: The agents that were hit, oldest first. POST names those hit at once, and GET the last 1,000.
          items:
            type: object
            additionalProperties: false
            required: [kind, role]
            properties: {kind: {type: string}, role: {type: string}, item: {type: string}, resource: {type: string}, period: {type: integer}, label: {type: string}}
        more_victims: {type: integer, readOnly: true}
      example:
        faults:
          - {kind: crash, target: liquid, fraction: 0.2}
          - {kind: drop, rate: 0.05, for: 1m}

    Status:
      type: object
      additionalProperties: false
      required: [planning, durable, faults_allowed, waiting, restarts, agents, events]
      properties:
        planning: {type: boolean, description: A run is under way.}
        durable: {type: boolean, description: The service has --state.}
        store_error: {type: string, description: "Why the last save failed, if it did."}
        faults_allowed: {type: boolean}
        shared: {type: boolean, description: The plant has nodes.}
        calm:
          type: object
          description: The settings of a request that has none.
          additionalProperties: false
          properties: {scope: {$ref: "#/components/schemas/Scope"}, move_cost: {type: number}, firm_through: {type: string}}
        waiting: {type: integer, description: Requests that wait for their turn.}
        restarts: {type: integer, format: int64}
        agents:
          type: array
          items:
            type: object
            additionalProperties: false
            required: [role, running, down, lost]
            properties: {role: {type: string}, running: {type: integer}, down: {type: integer}, lost: {type: integer}}
        nodes:
          type: array
          items:
            type: object
            additionalProperties: false
            required: [name, firm, state, silence_seconds, lost, effect]
            properties:
              name: {type: string}
              firm: {type: boolean, description: False for a node that runs buffers.}
              state: {type: string, enum: [up, suspect, released]}
              silence_seconds: {type: number}
              lost: {type: boolean, description: The plan is degraded for want of it.}
              effect: {type: string, description: What its state means for the plan.}
        events:
          type: array
          description: Newest first.
          items:
            type: object
            additionalProperties: false
            required: [time, kind, text]
            properties:
              time: {type: string, format: date-time}
              kind: {type: string, enum: [plan, change, fault, crash, failure]}
              text: {type: string}
        plan:
          type: object
          additionalProperties: false
          required: [revision, time, strategy, status, cost, stats, items, unmet, frozen, periods]
          properties:
            revision: {type: integer, format: int64}
            time: {type: string, format: date-time}
            strategy: {$ref: "#/components/schemas/Strategy"}
            status: {$ref: "#/components/schemas/PlanStatus"}
            cost: {$ref: "#/components/schemas/Cost"}
            gap: {type: number}
            replan: {$ref: "#/components/schemas/Replan"}
            stats: {$ref: "#/components/schemas/Stats"}
            lots_moved: {type: integer, description: Against the revision before.}
            restored: {type: integer, format: int64, description: "The revision that this one brought back, whose replan and stats it has."}
            lost: {$ref: "#/components/schemas/Lost"}
            items: {type: integer}
            late: {type: integer, format: int64, description: Unknown on a plant with nodes.}
            unmet: {type: integer, format: int64}
            frozen: {type: integer}
            warnings: {$ref: "#/components/schemas/Warnings"}
            periods:
              type: array
              description: Summed over the resources.
              items:
                type: object
                additionalProperties: false
                required: [label, capacity, load]
                properties: {label: {type: string}, capacity: {type: number, description: 0 while its buffer is lost.}, load: {type: number}}
