# docs/operation.md has the three commands that start this.
name: laycan

x-laycan: &laycan
  build: .
  init: true
  read_only: true
  tmpfs: [/tmp]
  volumes: [cache:/var/cache/laycan]
  # Other LAYCAN_* settings go in .env too.
  env_file: [{path: .env, required: false}]
  environment:
    LAYCAN_DATABASE_URL: postgresql://laycan:${POSTGRES_PASSWORD:?set it in .env}@postgres:5432/laycan
    LAYCAN_BROKER_URL: redis://redis:6379/0
  restart: unless-stopped
  depends_on:
    migrate: {condition: service_completed_successfully}
    redis: {condition: service_healthy}

x-health: &health
  interval: 15s
  timeout: 10s
  start_period: 30s

services:
  api:
    <<: *laycan
    command: [serve, --host, 0.0.0.0, --port, "8000"]
    ports: ["127.0.0.1:8000:8000"]
    healthcheck:
      <<: *health
      test: [CMD, python, -c, "import urllib.request as web; web.urlopen('http://127.0.0.1:8000/readyz')"]

  worker:
    <<: *laycan
    command: [worker]
    healthcheck:
      <<: *health
      test: [CMD, laycan, worker, --check]

  scheduler:
    <<: *laycan
    command: [scheduler]
    healthcheck:
      <<: *health
      test: [CMD, laycan, scheduler, --check]

  migrate:
    <<: *laycan
    command: [migrate]
    restart: "no"
    depends_on:
      postgres: {condition: service_healthy}

  postgres:
    image: postgres:15
    environment:
      POSTGRES_USER: laycan
      POSTGRES_DB: laycan
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes: [database:/var/lib/postgresql/data]
    restart: unless-stopped
    healthcheck:
      <<: *health
      interval: 2s
      test: [CMD, pg_isready, --host, 127.0.0.1, --port, "5432", --username, laycan]

  redis:
    image: redis:7
    # A lost message is sent again from the database, so nothing is kept on disk.
    command: [redis-server, --save, "", --appendonly, "no"]
    restart: unless-stopped
    healthcheck:
      <<: *health
      interval: 2s
      test: [CMD, redis-cli, -p, "6379", ping]

volumes:
  cache:
  database:
