openapi: 3.1.0
info: {title: Flexhedra, version: '1', description: Exact plans for the charging of electric vehicles.}
security:
- key: []
paths:
  /api/v1/tenants:
    post:
      operationId: createTenant
      tags: [tenants]
      summary: Make a tenant and its first key (admin)
      parameters:
      - {$ref: '#/components/parameters/repeat'}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: '#/components/schemas/TenantChange'}
      responses:
        '201':
          description: Made. Location has its address.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Tenant'}
        default: {$ref: '#/components/responses/Problem'}
    get:
      operationId: listTenants
      tags: [tenants]
      summary: List the tenants (admin)
      parameters:
      - {$ref: '#/components/parameters/offset'}
      - {$ref: '#/components/parameters/limit'}
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                type: object
                properties:
                  items:
                    type: array
                    items: {$ref: '#/components/schemas/Tenant'}
                  next_offset:
                    type: [integer, 'null']
        default: {$ref: '#/components/responses/Problem'}
  /api/v1/tenant:
    get:
      operationId: getOwnTenant
      tags: [tenants]
      summary: The caller's own tenant
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Tenant'}
        default: {$ref: '#/components/responses/Problem'}
  /api/v1/tenants/{id}:
    get:
      operationId: getTenant
      tags: [tenants]
      summary: A tenant
      parameters:
      - {$ref: '#/components/parameters/id'}
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Tenant'}
        default: {$ref: '#/components/responses/Problem'}
    patch:
      operationId: changeTenant
      tags: [tenants]
      summary: Change the solver; the admin can change the name and limits too
      parameters:
      - {$ref: '#/components/parameters/id'}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: '#/components/schemas/TenantChange'}
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Tenant'}
        default: {$ref: '#/components/responses/Problem'}
    delete:
      operationId: deleteTenant
      tags: [tenants]
      summary: Delete a tenant with all its data (admin)
      parameters:
      - {$ref: '#/components/parameters/id'}
      responses:
        '204': {description: Done.}
        default: {$ref: '#/components/responses/Problem'}
  /api/v1/tenants/{id}/keys:
    get:
      operationId: listKeys
      tags: [tenants]
      summary: List the keys
      parameters:
      - {$ref: '#/components/parameters/id'}
      - {$ref: '#/components/parameters/offset'}
      - {$ref: '#/components/parameters/limit'}
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                type: object
                properties:
                  items:
                    type: array
                    items: {$ref: '#/components/schemas/Key'}
                  next_offset:
                    type: [integer, 'null']
        default: {$ref: '#/components/responses/Problem'}
    post:
      operationId: addKey
      tags: [tenants]
      summary: Add a key. To rotate, add one and revoke the old
      parameters:
      - {$ref: '#/components/parameters/id'}
      - {$ref: '#/components/parameters/repeat'}
      responses:
        '201':
          description: Made. Location has its address.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Key'}
        default: {$ref: '#/components/responses/Problem'}
  /api/v1/tenants/{id}/keys/{key}:
    delete:
      operationId: revokeKey
      tags: [tenants]
      summary: Revoke a key
      parameters:
      - {$ref: '#/components/parameters/id'}
      - {$ref: '#/components/parameters/key'}
      responses:
        '204': {description: Done.}
        default: {$ref: '#/components/responses/Problem'}
  /api/v1/solvers:
    get:
      operationId: listSolvers
      tags: [solvers]
      summary: List the backends
      parameters:
      - {$ref: '#/components/parameters/offset'}
      - {$ref: '#/components/parameters/limit'}
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                type: object
                properties:
                  items:
                    type: array
                    items: {$ref: '#/components/schemas/Solver'}
                  next_offset:
                    type: [integer, 'null']
        default: {$ref: '#/components/responses/Problem'}
  /api/v1/fleets:
    post:
      operationId: createFleet
      tags: [fleets]
      summary: Make a fleet
      parameters:
      - {$ref: '#/components/parameters/repeat'}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: '#/components/schemas/NewFleet'}
      responses:
        '201':
          description: Made. Location has its address.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Fleet'}
        default: {$ref: '#/components/responses/Problem'}
    get:
      operationId: listFleets
      tags: [fleets]
      summary: List the fleets, newest first
      parameters:
      - {$ref: '#/components/parameters/offset'}
      - {$ref: '#/components/parameters/limit'}
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                type: object
                properties:
                  items:
                    type: array
                    items: {$ref: '#/components/schemas/Fleet'}
                  next_offset:
                    type: [integer, 'null']
        default: {$ref: '#/components/responses/Problem'}
  /api/v1/fleets/{id}:
    get:
      operationId: getFleet
      tags: [fleets]
      summary: A fleet
      parameters:
      - {$ref: '#/components/parameters/id'}
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Fleet'}
        default: {$ref: '#/components/responses/Problem'}
    delete:
      operationId: deleteFleet
      tags: [fleets]
      summary: Delete a fleet with its plans
      parameters:
      - {$ref: '#/components/parameters/id'}
      responses:
        '204': {description: Done.}
        default: {$ref: '#/components/responses/Problem'}
  /api/v1/fleets/{id}/sessions:
    put:
      operationId: replaceSessions
      tags: [fleets]
      summary: Replace the sessions by a file's
      parameters:
      - {$ref: '#/components/parameters/id'}
      - name: zone
        in: query
        description: 'Of times without one. Default: the last upload''s, else UTC.'
        schema: {type: string}
      - name: column
        in: query
        description: FIELD=NAME[:UNIT]; repeatable.
        schema:
          type: array
          items: {type: string}
      - name: max_power
        in: query
        description: kW, for sessions that state none.
        schema: {type: number}
      - name: min_power
        in: query
        description: kW, for sessions that state none.
        schema: {type: number}
      - name: efficiency
        in: query
        description: In percent, for sessions that state a battery and no energy. 95 by default.
        schema: {type: number}
      - name: strict
        in: query
        description: Refuse a file with a skipped row.
        schema: {type: boolean}
      - name: date_order
        in: query
        description: Where dates allow both.
        schema:
          type: string
          enum: [day-first, month-first]
      - name: decimal
        in: query
        description: Where numbers allow both.
        schema:
          type: string
          enum: [point, comma]
      - name: sheet
        in: query
        description: A workbook's sheet.
        schema: {type: string}
      - name: encoding
        in: query
        description: For text that is not UTF-8, UTF-16 or Windows-1252.
        schema: {type: string}
      requestBody:
        required: true
        content:
          text/csv:
            schema: {type: string}
            example: 'id,arrival,departure,energy_kwh,max_power_kw

              van-1,2026-01-15T18:00,2026-01-16T07:00,30,11

              '
          application/octet-stream: {}
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Fleet'}
        default: {$ref: '#/components/responses/Problem'}
    post:
      operationId: updateSessions
      tags: [fleets]
      summary: Add or update sessions by id
      parameters:
      - {$ref: '#/components/parameters/id'}
      - name: zone
        in: query
        description: 'Of times without one. Default: the last upload''s, else UTC.'
        schema: {type: string}
      - name: column
        in: query
        description: FIELD=NAME[:UNIT]; repeatable.
        schema:
          type: array
          items: {type: string}
      - name: max_power
        in: query
        description: kW, for sessions that state none.
        schema: {type: number}
      - name: min_power
        in: query
        description: kW, for sessions that state none.
        schema: {type: number}
      - name: efficiency
        in: query
        description: In percent, for sessions that state a battery and no energy. 95 by default.
        schema: {type: number}
      - name: strict
        in: query
        description: Refuse a file with a skipped row.
        schema: {type: boolean}
      - name: date_order
        in: query
        description: Where dates allow both.
        schema:
          type: string
          enum: [day-first, month-first]
      - name: decimal
        in: query
        description: Where numbers allow both.
        schema:
          type: string
          enum: [point, comma]
      - name: sheet
        in: query
        description: A workbook's sheet.
        schema: {type: string}
      - name: encoding
        in: query
        description: For text that is not UTF-8, UTF-16 or Windows-1252.
        schema: {type: string}
      requestBody:
        required: true
        content:
          text/csv:
            schema: {type: string}
            example: 'id,arrival,departure,energy_kwh,max_power_kw

              van-1,2026-01-15T18:00,2026-01-16T07:00,30,11

              '
          application/octet-stream: {}
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Fleet'}
        default: {$ref: '#/components/responses/Problem'}
    get:
      operationId: getSessions
      tags: [fleets]
      summary: The sessions as they were understood
      parameters:
      - {$ref: '#/components/parameters/id'}
      - name: zone
        in: query
        description: 'Of times without one, and of output. Default: the upload''s.'
        schema: {type: string}
      responses:
        '200':
          description: Done.
          content:
            text/csv:
              schema: {type: string}
              example: 'id,arrival,departure,energy_kwh,max_power_kw

                van-1,2026-01-15T18:00,2026-01-16T07:00,30,11

                '
        default: {$ref: '#/components/responses/Problem'}
  /api/v1/fleets/{id}/plans:
    post:
      operationId: createPlan
      tags: [fleets]
      summary: Ask for a plan
      parameters:
      - {$ref: '#/components/parameters/id'}
      - {$ref: '#/components/parameters/repeat'}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: '#/components/schemas/PlanRequest'}
      responses:
        '202':
          description: Stored and queued. Location has its address.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Plan'}
        default: {$ref: '#/components/responses/Problem'}
  /api/v1/fleets/{id}/aggregate:
    get:
      operationId: getAggregateFile
      tags: [fleets]
      summary: The fleet's exact set
      parameters:
      - {$ref: '#/components/parameters/id'}
      - name: start
        in: query
        description: 'ISO 8601. Default: the first arrival.'
        schema: {type: string}
      - name: end
        in: query
        description: 'Default: the last departure.'
        schema: {type: string}
      - name: step
        in: query
        description: 'As 15m. Default: that of the prices or signal, else 30m.'
        schema: {type: string}
      - name: zone
        in: query
        description: 'Of times without one, and of output. Default: the upload''s.'
        schema: {type: string}
      - name: whole_steps
        in: query
        description: Round stays inward to whole steps.
        schema: {type: boolean}
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/AggregateFile'}
        default: {$ref: '#/components/responses/Problem'}
  /api/v1/fleets/{id}/bounds:
    get:
      operationId: getBounds
      tags: [fleets]
      summary: The least and most energy between two times
      parameters:
      - {$ref: '#/components/parameters/id'}
      - name: from
        in: query
        description: A step boundary.
        schema: {type: string}
      - name: to
        in: query
        description: A step boundary.
        schema: {type: string}
      - name: start
        in: query
        description: 'ISO 8601. Default: the first arrival.'
        schema: {type: string}
      - name: end
        in: query
        description: 'Default: the last departure.'
        schema: {type: string}
      - name: step
        in: query
        description: 'As 15m. Default: that of the prices or signal, else 30m.'
        schema: {type: string}
      - name: zone
        in: query
        description: 'Of times without one, and of output. Default: the upload''s.'
        schema: {type: string}
      - name: whole_steps
        in: query
        description: Round stays inward to whole steps.
        schema: {type: boolean}
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Bounds'}
        default: {$ref: '#/components/responses/Problem'}
  /api/v1/fleets/{id}/check:
    post:
      operationId: checkSignal
      tags: [fleets]
      summary: Whether the fleet can follow a signal
      parameters:
      - {$ref: '#/components/parameters/id'}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: '#/components/schemas/CheckRequest'}
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Check'}
        default: {$ref: '#/components/responses/Problem'}
  /api/v1/plans:
    get:
      operationId: listPlans
      tags: [plans]
      summary: List the plans, newest first
      parameters:
      - {$ref: '#/components/parameters/offset'}
      - {$ref: '#/components/parameters/limit'}
      - name: fleet_id
        in: query
        description: Only this fleet's.
        schema: {type: string}
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                type: object
                properties:
                  items:
                    type: array
                    items: {$ref: '#/components/schemas/Plan'}
                  next_offset:
                    type: [integer, 'null']
        default: {$ref: '#/components/responses/Problem'}
  /api/v1/plans/{id}:
    get:
      operationId: getPlan
      tags: [plans]
      summary: A plan, with its summary when done
      parameters:
      - {$ref: '#/components/parameters/id'}
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Plan'}
        default: {$ref: '#/components/responses/Problem'}
    delete:
      operationId: deletePlan
      tags: [plans]
      summary: Delete a plan
      parameters:
      - {$ref: '#/components/parameters/id'}
      responses:
        '204': {description: Done.}
        default: {$ref: '#/components/responses/Problem'}
  /api/v1/plans/{id}/cancel:
    post:
      operationId: cancelPlan
      tags: [plans]
      summary: Cancel a plan, unless it has ended
      parameters:
      - {$ref: '#/components/parameters/id'}
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Plan'}
        default: {$ref: '#/components/responses/Problem'}
  /api/v1/plans/{id}/aggregate:
    get:
      operationId: getPlanAggregate
      tags: [plans]
      summary: 'The total load: paged, or whole as CSV'
      parameters:
      - {$ref: '#/components/parameters/id'}
      - {$ref: '#/components/parameters/offset'}
      - {$ref: '#/components/parameters/limit'}
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                type: object
                properties:
                  items:
                    type: array
                    items: {$ref: '#/components/schemas/Step'}
                  next_offset:
                    type: [integer, 'null']
            text/csv:
              schema: {type: string}
              example: start,end,power_kw,min_kw,max_kw
        default: {$ref: '#/components/responses/Problem'}
  /api/v1/plans/{id}/schedules:
    get:
      operationId: getPlanSchedules
      tags: [plans]
      summary: 'The cars'' runs: paged, or whole as CSV'
      parameters:
      - {$ref: '#/components/parameters/id'}
      - {$ref: '#/components/parameters/offset'}
      - {$ref: '#/components/parameters/limit'}
      - name: id
        in: query
        description: Only this car's rows.
        schema: {type: string}
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                type: object
                properties:
                  items:
                    type: array
                    items: {$ref: '#/components/schemas/Run'}
                  next_offset:
                    type: [integer, 'null']
            text/csv:
              schema: {type: string}
              example: id,start,end,power_kw,energy_kwh
        default: {$ref: '#/components/responses/Problem'}
  /api/v1/plans/{id}/problems:
    get:
      operationId: getPlanProblems
      tags: [plans]
      summary: 'The skipped, adjusted and short rows: paged, or whole as CSV'
      parameters:
      - {$ref: '#/components/parameters/id'}
      - {$ref: '#/components/parameters/offset'}
      - {$ref: '#/components/parameters/limit'}
      - name: id
        in: query
        description: Only this car's rows.
        schema: {type: string}
      responses:
        '200':
          description: Done.
          content:
            application/json:
              schema:
                type: object
                properties:
                  items:
                    type: array
                    items: {$ref: '#/components/schemas/RowProblem'}
                  next_offset:
                    type: [integer, 'null']
            text/csv:
              schema: {type: string}
              example: line,id,action,reason
        default: {$ref: '#/components/responses/Problem'}
  /api/v1/plans/{id}/report:
    get:
      operationId: getReport
      tags: [plans]
      summary: The report
      parameters:
      - {$ref: '#/components/parameters/id'}
      responses:
        '200':
          description: Done.
          content:
            text/html:
              schema: {type: string}
              example: <!DOCTYPE html>…
        default: {$ref: '#/components/responses/Problem'}
  /api/v1/plans/{id}/files/{name}:
    get:
      operationId: getFile
      tags: [plans]
      summary: One of the plan's files
      parameters:
      - {$ref: '#/components/parameters/id'}
      - {$ref: '#/components/parameters/name'}
      responses:
        '200':
          description: Done.
          content:
            text/csv:
              schema: {type: string}
              example: 'id,arrival,departure,energy_kwh,max_power_kw

                van-1,2026-01-15T18:00,2026-01-16T07:00,30,11

                '
            application/json:
              schema: {type: object}
        default: {$ref: '#/components/responses/Problem'}
  /api/v1/plans/{id}/ocpp:
    get:
      operationId: getOcpp
      tags: [plans]
      summary: SetChargingProfile payloads, a line for each car. Flexhedra-Warning headers say what was assumed
      parameters:
      - {$ref: '#/components/parameters/id'}
      - name: version
        in: query
        description: Of OCPP.
        schema:
          type: string
          enum: ['1.6', 2.0.1]
        required: true
      - name: unit
        in: query
        description: Of the limits.
        schema:
          type: string
          enum: [W, A]
      - name: max_periods
        in: query
        description: The most that a charger takes.
        schema: {type: integer}
      - name: phases
        in: query
        description: For sessions that state none.
        schema: {type: integer}
      - name: after_end
        in: query
        description: What a car that stays on may draw once its plan ends. full by default.
        schema: {type: string, enum: [full, 'off']}
      - name: voltage
        in: query
        description: 230 by default.
        schema: {type: number}
      - name: connector
        in: query
        description: For sessions that state none.
        schema: {type: integer}
      - name: transaction
        in: query
        description: For a plan of one car.
        schema: {type: string}
      responses:
        '200':
          description: Done.
          content:
            application/x-ndjson:
              schema: {type: string}
              example: '{"id":"van-1","payload":{"connectorId":1,"csChargingProfiles":{}}}'
        default: {$ref: '#/components/responses/Problem'}
components:
  securitySchemes:
    key: {type: http, scheme: bearer, description: 'A tenant''s key, the admin key, or an OIDC token.'}
  parameters:
    id:
      name: id
      in: path
      required: true
      schema: {type: string, format: uuid}
    key:
      name: key
      in: path
      required: true
      schema: {type: string, format: uuid}
    name:
      name: name
      in: path
      required: true
      schema:
        type: string
        enum: [aggregate.csv, schedules.csv, planned.csv, problems.csv, prices.csv, summary.json, report.html, fleet.json, request.json]
    offset:
      name: offset
      in: query
      description: Rows to skip.
      schema: {type: integer, default: 0}
    limit:
      name: limit
      in: query
      description: Rows in a page.
      schema: {type: integer, default: 100, maximum: 10000}
    repeat:
      name: Idempotency-Key
      in: header
      description: For a day, the same request with the same key makes nothing new.
      schema: {type: string}
  responses:
    Problem:
      description: 400 bad input; 401 no valid key; 403 the wrong kind of key; 404 unknown, or another tenant's; 409 not ready; 413
        too large; 422 a reused Idempotency-Key; 429 and 503 try again after Retry-After.
      content:
        application/problem+json:
          schema: {$ref: '#/components/schemas/Problem'}
  schemas:
    Problem:
      type: object
      properties:
        type: {type: string}
        title: {type: string}
        status: {type: integer}
        detail: {type: string}
      examples:
      - {type: 'about:blank', title: Bad Request, status: 400, detail: limit is "high". Give a number like 7.4.}
    TenantChange:
      type: object
      properties:
        name: {type: string}
        solver: {type: string, description: A name from /solvers.}
        max_sessions: {type: integer, description: 'In one fleet; 1,000,000 by default.'}
        max_running_plans: {type: integer, description: 2 by default.}
        max_queued_plans: {type: integer, description: 250 by default.}
        max_seconds: {type: integer, description: For one optimisation; 300 by default.}
      examples:
      - {name: North depot, solver: ojalgo}
    Tenant:
      type: object
      properties:
        id: {type: string, format: uuid}
        created_at: {type: string, format: date-time}
        api_key: {type: string, description: Only in the first answer to its creation.}
        name: {type: string}
        solver: {type: string, description: A name from /solvers.}
        max_sessions: {type: integer, description: 'In one fleet; 1,000,000 by default.'}
        max_running_plans: {type: integer, description: 2 by default.}
        max_queued_plans: {type: integer, description: 250 by default.}
        max_seconds: {type: integer, description: For one optimisation; 300 by default.}
      examples:
      - {id: 3f2b8c1e-7a54-4d0e-9b61-2c5e8f0a9d17, name: North depot, solver: ojalgo, max_sessions: 1000000}
    Key:
      type: object
      properties:
        id: {type: string, format: uuid}
        created_at: {type: string, format: date-time}
        api_key: {type: string, description: Only in the first answer to its creation.}
      examples:
      - {id: 3f2b8c1e-7a54-4d0e-9b61-2c5e8f0a9d17, api_key: fxh_…}
    Solver:
      type: object
      properties:
        name: {type: string}
        description: {type: string}
        unavailable:
          type: [string, 'null']
          description: Why it cannot run.
      examples:
      - {name: ojalgo, description: 'ojAlgo 57, pure Java', unavailable: null}
    NewFleet:
      type: object
      required: [name]
      properties:
        name: {type: string}
      examples:
      - {name: Vans}
    Fleet:
      type: object
      properties:
        id: {type: string, format: uuid}
        created_at: {type: string, format: date-time}
        name: {type: string}
        sessions: {type: integer}
        zone: {type: string}
        first_arrival: {type: string, format: date-time}
        last_departure: {type: string, format: date-time}
        rows_read: {type: integer}
        rows_skipped: {type: integer}
        read_as: {type: string, description: How the last upload was read.}
        warnings:
          type: array
          items: {type: string}
        problems:
          type: array
          description: The first 20 skipped rows.
          items:
            type: object
            properties:
              line: {type: integer}
              reason: {type: string}
      examples:
      - {id: 3f2b8c1e-7a54-4d0e-9b61-2c5e8f0a9d17, name: Vans, sessions: 60, zone: UTC, rows_read: 60, rows_skipped: 0}
    Series:
      description: A constant, a list whose values hold until the next, or any file that the command line reads.
      oneOf:
      - {type: number}
      - type: array
        items:
          type: object
          required: [time, value]
          properties:
            time: {type: string}
            value: {type: number}
      - type: object
        properties:
          text: {type: string}
          base64: {type: string}
          column: {type: string, description: 'NAME[:UNIT]'}
          date_order:
            type: string
            description: Where dates allow both.
            enum: [day-first, month-first]
          decimal:
            type: string
            description: Where numbers allow both.
            enum: [point, comma]
          sheet: {type: string, description: A workbook's sheet.}
          encoding: {type: string, description: 'For text that is not UTF-8, UTF-16 or Windows-1252.'}
      examples:
      - - {time: '2026-01-15T18:00:00+01:00', value: 0.31}
        - {time: '2026-01-15T19:00:00+01:00', value: 0.22}
    Feed:
      type: object
      required: [feed, area]
      properties:
        feed:
          type: string
          enum: [octopus, entsoe, awattar]
        area: {type: string, description: A region letter; a bidding zone or EIC code; DE or AT.}
        product: {type: string, description: Octopus's product code.}
      examples:
      - {feed: entsoe, area: NL}
    PlanRequest:
      type: object
      properties:
        start: {type: string, description: 'ISO 8601. Default: the first arrival.'}
        end: {type: string, description: 'Default: the last departure.'}
        step: {type: string, description: 'As 15m. Default: that of the prices or signal, else 30m.'}
        zone: {type: string, description: 'Of times without one, and of output. Default: the upload''s.'}
        whole_steps: {type: boolean, description: Round stays inward to whole steps.}
        objective:
          type: string
          enum: [cost, flatten, track]
        prices:
          description: Per kWh.
          oneOf:
          - {$ref: '#/components/schemas/Series'}
          - {$ref: '#/components/schemas/Feed'}
        surcharge: {type: number, description: Added to each price.}
        tax: {type: string, description: As 21%.}
        price_slope: {$ref: '#/components/schemas/Series'}
        demand_charge: {type: number, description: Per kW of the highest load.}
        energy_value: {type: number, description: Of a kWh above a car's minimum.}
        signal: {$ref: '#/components/schemas/Series'}
        norm:
          type: [number, string]
          description: From 1 up, or inf.
        base_load: {$ref: '#/components/schemas/Series'}
        limit: {$ref: '#/components/schemas/Series'}
        hard_limit: {type: boolean, description: Keep the limit at every second.}
        ramp: {type: number, description: kW from step to step.}
        max_power: {type: number, description: 'kW, for sessions that state 0.'}
        min_power: {type: number, description: 'kW, for sessions that state none.'}
        method:
          type: string
          enum: [auto, split, flow, facets, lifted, direct]
        solver: {type: string, description: 'If given, it must be the tenant''s.'}
        scheduler:
          type: string
          enum: [on-off, proportional]
        time_limit: {type: string, description: As 60s; at most the tenant's max_seconds.}
        strict: {type: boolean, description: Fail if any row was skipped or is adjusted.}
      examples:
      - prices:
        - {time: '2026-01-15T18:00:00+01:00', value: 0.31}
        - {time: '2026-01-15T19:00:00+01:00', value: 0.22}
        limit: 80
        demand_charge: 0.2
        start: '2026-01-15T18:00:00+01:00'
        end: '2026-01-15T20:00:00+01:00'
    Summary:
      type: object
      description: The same as summary.json. More keys may follow.
      properties:
        status:
          type: string
          enum: [optimal, feasible, partial, time_limit]
        objective_value: {type: number}
        gap: {type: number}
        method: {type: string}
        solver:
          type: [string, 'null']
        steps: {type: integer}
        zone: {type: string}
        energy_kwh: {type: number}
        shortfall_kwh: {type: number}
        peak_kw: {type: number}
        cost:
          type: [number, 'null']
        sessions:
          type: object
          properties:
            read: {type: integer}
            planned: {type: integer}
            skipped: {type: integer}
            adjusted: {type: integer}
            outside: {type: integer}
        baseline:
          type: object
          properties:
            cost:
              type: [number, 'null']
            peak_kw: {type: number}
        seconds: {type: object}
        warnings:
          type: array
          items: {type: string}
    Plan:
      type: object
      properties:
        id: {type: string, format: uuid}
        fleet_id: {type: string, format: uuid}
        created_at: {type: string, format: date-time}
        finished_at: {type: string, format: date-time}
        state:
          type: string
          enum: [queued, running, done, failed, cancelled]
        attempts: {type: integer}
        progress: {type: string}
        error: {type: string, description: Why it failed.}
        summary: {$ref: '#/components/schemas/Summary'}
      examples:
      - id: 3f2b8c1e-7a54-4d0e-9b61-2c5e8f0a9d17
        state: done
        attempts: 1
        summary: {status: optimal, cost: 132.967186, peak_kw: 80}
    Step:
      type: object
      properties:
        start: {type: string, format: date-time}
        end: {type: string, format: date-time}
        power_kw: {type: number}
        min_kw: {type: number}
        max_kw: {type: number}
      examples:
      - {start: '2026-01-15T18:00:00+01:00', end: '2026-01-15T19:00:00+01:00', power_kw: 80, min_kw: 6, max_kw: 310}
    Run:
      type: object
      properties:
        id: {type: string}
        start: {type: string, format: date-time}
        end: {type: string, format: date-time}
        power_kw: {type: number}
        energy_kwh: {type: number}
      examples:
      - {id: van-1, start: '2026-01-15T18:00:00+01:00', end: '2026-01-15T19:00:00+01:00', power_kw: 11, energy_kwh: 11}
    RowProblem:
      type: object
      properties:
        line:
          type: [integer, 'null']
        id: {type: string}
        action:
          type: string
          enum: [skipped, adjusted, short]
        reason: {type: string}
      examples:
      - {line: 41, id: van-7, action: skipped, reason: there is no departure}
    Bounds:
      type: object
      properties:
        from: {type: string, format: date-time}
        to: {type: string, format: date-time}
        min_kwh: {type: number}
        max_kwh: {type: number}
      examples:
      - {from: '2026-01-15T18:00:00+01:00', to: '2026-01-15T19:00:00+01:00', min_kwh: 6, max_kwh: 310}
    CheckRequest:
      type: object
      required: [signal]
      properties:
        signal: {$ref: '#/components/schemas/Series'}
        start: {type: string, description: 'ISO 8601. Default: the first arrival.'}
        end: {type: string, description: 'Default: the last departure.'}
        step: {type: string, description: 'As 15m. Default: that of the prices or signal, else 30m.'}
        zone: {type: string, description: 'Of times without one, and of output. Default: the upload''s.'}
        whole_steps: {type: boolean, description: Round stays inward to whole steps.}
      examples:
      - signal:
        - {time: '2026-01-15T18:00:00+01:00', value: 0.31}
        - {time: '2026-01-15T19:00:00+01:00', value: 0.22}
        start: '2026-01-15T18:00:00+01:00'
        end: '2026-01-15T20:00:00+01:00'
    Check:
      type: object
      properties:
        can_follow: {type: boolean}
        proofs:
          type: array
          items:
            type: object
            properties:
              asks:
                type: string
                enum: [too_much, too_little]
              asked_kwh: {type: number}
              bound_kwh: {type: number}
              miss_kwh: {type: number}
              times:
                type: array
                items:
                  type: object
                  properties:
                    from: {type: string, format: date-time}
                    to: {type: string, format: date-time}
        nearest:
          type: array
          items:
            type: object
            properties:
              time: {type: string, format: date-time}
              value: {type: number}
      examples:
      - can_follow: true
        proofs: []
        nearest:
        - {time: '2026-01-15T18:00:00+01:00', value: 0.31}
        - {time: '2026-01-15T19:00:00+01:00', value: 0.22}
    AggregateFile:
      type: object
      description: The file that the command line merges and optimises.
      properties:
        format: {type: string}
        version: {type: integer}
        steps: {type: integer}
        most:
          type: array
          items:
            type: array
            items: {type: number}
      examples:
      - format: flexhedra-aggregate
        version: 1
        steps: 2
        most:
        - [0, 1, 1, 11]
