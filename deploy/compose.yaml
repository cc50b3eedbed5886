# This file has never been run. Beside it, write a file .env with PUBLIC_URL=https://your.name, and with
# DATABASE_PASSWORD and BROKER_PASSWORD made by `openssl rand -hex 24`. Then:
#   docker compose up --build -d
#   docker compose exec server cat /data/welcome-link
name: lodewave

x-lodewave: &lodewave
  build: {context: .., dockerfile: deploy/Dockerfile}
  init: true
  restart: unless-stopped
  stop_grace_period: 45s
  volumes: ["data:/data"]
  depends_on:
    database: {condition: service_healthy}
    broker: {condition: service_started}
  environment:
    LODEWAVE_DATABASE_URL: postgresql://lodewave:${DATABASE_PASSWORD:?}@database/lodewave
    LODEWAVE_BROKER_URL: redis://:${BROKER_PASSWORD:?}@broker
    LODEWAVE_PUBLIC_URL: ${PUBLIC_URL:?}
    LODEWAVE_TRUSTED_PROXY: 172.30.77.2
    LODEWAVE_PROCESSES: 2

services:
  server:
    <<: *lodewave
    command: serve

  worker:
    <<: *lodewave
    command: worker
    deploy: {replicas: 2}

  proxy:
    image: caddy:2
    restart: unless-stopped
    ports: ["80:80", "443:443"]
    volumes: ["./Caddyfile:/etc/caddy/Caddyfile:ro", "certificates:/data"]
    environment:
      LODEWAVE_PUBLIC_URL: ${PUBLIC_URL:?}
      LODEWAVE_SERVERS: server:8000
    networks:
      default: {ipv4_address: 172.30.77.2}

  database:
    image: postgres:15
    restart: unless-stopped
    volumes: ["database:/var/lib/postgresql/data"]
    environment:
      POSTGRES_USER: lodewave
      POSTGRES_PASSWORD: ${DATABASE_PASSWORD:?}
    healthcheck:
      test: pg_isready -h 127.0.0.1 -U lodewave
      interval: 3s
      retries: 20

  broker:
    image: redis:7
    restart: unless-stopped
    user: redis
    environment:
      PASSWORD: ${BROKER_PASSWORD:?}
    # The password goes through a pipe, to stay out of the process list.
    command: [sh, -c, 'echo "requirepass $$PASSWORD" | redis-server --save "" -']
    init: true

networks:
  default:
    ipam:
      config: [{subnet: 172.30.77.0/24, ip_range: 172.30.77.128/25}]

volumes:
  data:
  database:
  certificates:
