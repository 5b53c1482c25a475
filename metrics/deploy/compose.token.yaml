# Prometheus and Grafana for a `spillover serve` that listens off loopback and
# so asks for a token. Both read it from SPILLOVER_TOKEN.
name: spillover

services:
  prometheus:
    extends: {file: services.yaml, service: prometheus}
    command:
      - --config.file=/etc/prometheus/token.yml
      - --storage.tsdb.path=/prometheus
    extra_hosts: ["host.docker.internal:host-gateway"]
    secrets: [spillover_token]
    ports: ["127.0.0.1:9090:9090"]

  grafana:
    extends: {file: services.yaml, service: grafana}
    environment:
      PROMETHEUS_URL: http://prometheus:9090
    ports: ["127.0.0.1:3000:3000"]

secrets:
  spillover_token:
    environment: SPILLOVER_TOKEN

volumes:
  prometheus:
