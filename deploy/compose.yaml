# Two replicas on one PostgreSQL. See docs/install.md.
name: flexhedra

x-replica: &replica
  build:
    context: ..
    dockerfile: deploy/${FLEXHEDRA_CONTAINERFILE:-Containerfile}
  environment:
    FLEXHEDRA_DB_URL: jdbc:postgresql://database/flexhedra
    FLEXHEDRA_DB_USER: flexhedra
    FLEXHEDRA_DB_PASSWORD: ${FLEXHEDRA_DB_PASSWORD:?Set it to a long random password.}
    FLEXHEDRA_ADMIN_KEY: ${FLEXHEDRA_ADMIN_KEY:?Set it to a long random key.}
    # These reach the service only if they are set.
    FLEXHEDRA_WORKERS:
    FLEXHEDRA_KEEP_PLANS:
    FLEXHEDRA_MAX_UPLOAD:
    FLEXHEDRA_SOLVER_MEMORY:
    FLEXHEDRA_LOG_JSON:
    FLEXHEDRA_FEEDS_ENTSOE_TOKEN:
    FLEXHEDRA_OIDC:
    QUARKUS_OIDC_AUTH_SERVER_URL:
  depends_on:
    database:
      condition: service_healthy
  healthcheck:
    test:
      - CMD
      - bash
      - -c
      - exec 3<>/dev/tcp/127.0.0.1/8080 && printf 'GET /q/health/ready HTTP/1.0\r\nHost:localhost\r\n\r\n' >&3 && head -1 <&3 | grep -q ' 200 '
    interval: 10s
    start_period: 60s
  # The heap may take three quarters of this, and Clarabel most of the rest.
  mem_limit: ${FLEXHEDRA_MEMORY:-4g}
  read_only: true
  # Clarabel's library is unpacked and loaded here.
  tmpfs:
    - /tmp:exec,mode=1777
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  stop_grace_period: 40s
  restart: unless-stopped

services:
  database:
    image: postgres:17
    user: postgres
    environment:
      POSTGRES_USER: flexhedra
      POSTGRES_PASSWORD: ${FLEXHEDRA_DB_PASSWORD:?Set it to a long random password.}
    healthcheck:
      # Over TCP, as the socket already answers while the database is still being made.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=flexhedra]
      interval: 2s
      retries: 30
    volumes:
      - database:/var/lib/postgresql/data
    restart: unless-stopped
  first:
    <<: *replica
    ports: ["127.0.0.1:8080:8080"]
  second:
    <<: *replica
    ports: ["127.0.0.1:8081:8080"]

volumes:
  database:
