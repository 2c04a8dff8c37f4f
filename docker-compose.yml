# docker compose up --build --scale inhabit=4
services:
  inhabit:
    build: .
    restart: unless-stopped
    read_only: true
    cap_drop: [ALL]
    stop_grace_period: 60s
    environment:
      INHABIT_WORKERS: "4"
    deploy:
      # A request goes to two replicas at most, so a third outlives one that kills them.
      replicas: 3
      resources:
        limits:
          # The bound for these settings, rounded up. See "Memory" in docs/operations.md.
          memory: 5G
    healthcheck:
      test: [CMD, curl, --fail, --silent, "http://127.0.0.1:8080/healthz"]
      interval: 10s
      timeout: 3s
      start_period: 10s

  nginx:
    image: nginx:1.28-alpine
    restart: unless-stopped
    depends_on:
      inhabit:
        condition: service_healthy
    # There is no authentication, so the port is published on loopback only.
    ports: ["127.0.0.1:8080:8080"]
    environment:
      INHABIT_PROXY_LISTEN: "8080"
      # Docker's own DNS lists the replicas, also after scaling.
      INHABIT_REPLICAS: "resolver 127.0.0.11 valid=5s; server inhabit:8080 resolve max_fails=0;"
    volumes:
      - ./deploy/inhabit.conf.template:/etc/nginx/templates/default.conf.template:ro
    deploy:
      resources:
        limits:
          memory: 128M
    healthcheck:
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:8080/healthz"]
      interval: 10s
      timeout: 3s
