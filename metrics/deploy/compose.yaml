# Prometheus and Grafana for a `spillover serve` on this machine's loopback.
# A container reaches that only by sharing the host's network, so no port is
# published, and each server is told to listen on loopback itself.
name: spillover

services:
  prometheus:
    extends: {file: services.yaml, service: prometheus}
    network_mode: host
    command:
      - --config.file=/etc/prometheus/prometheus.yml
      - --storage.tsdb.path=/prometheus
      - --web.listen-address=127.0.0.1:9090

  grafana:
    extends: {file: services.yaml, service: grafana}
    network_mode: host
    environment:
      GF_SERVER_HTTP_ADDR: 127.0.0.1
      PROMETHEUS_URL: http://127.0.0.1:9090

volumes:
  prometheus:
