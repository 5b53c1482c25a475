# Scrapes a `spillover serve` that asks for a token, from inside a container.
global:
  scrape_interval: 5s
  evaluation_interval: 15s

rule_files:
  - alerts.yml

scrape_configs:
  - job_name: spillover
    authorization:
      credentials_file: /run/secrets/spillover_token
    static_configs:
      - targets: ["host.docker.internal:9464"]
