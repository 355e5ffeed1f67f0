apiVersion: v1
kind: ConfigMap
data:
  application.yml: |
    server.jetty.threads: {max: "${N:9}", min: 2, idle-timeout: 5s}
    server.port: {{ .Values.port }}
  application-prod.properties: |
    spring.datasource.hikari.maximum-pool-size=4
  SPRING_PROFILES_ACTIVE: prod
  SPRING_APPLICATION_JSON: '{"spring": {"task.execution.pool.core-size": 3}}'
---
apiVersion: apps/v1
kind: Deployment
spec:
  containers:
    - env:
        - {name: JAVA_TOOL_OPTIONS, value: "-Xmx1g -Dserver.undertow.threads.worker='8'"}
        - {name: SECRET, valueFrom: {secretKeyRef: {name: a}}}
