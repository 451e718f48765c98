apiVersion: 1
providers:
  - name: dsd
    type: file
    options:
      path: /etc/grafana/provisioning/dashboards
