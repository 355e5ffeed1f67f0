sizes: &sizes {core-size: 4, maxSize: 0x10}
server:
  tomcat:
    threads: {max: "${THREADS:${app.threads}}", min-spare: 1_0}
    accept-count: 010
app.threads: 50
app.key: ${password}
spring:
  config.import: [optional:classpath:more.yml]
  profiles: {active: prod, include: [a], group: {prod: [b, c]}}
  task.execution.pool:
    <<: *sizes
    queue-capacity: 20
    keep-alive: PT90S
---
spring.config.activate.on-profile: "prod & !(eu | us)"
spring.datasource.hikari: {maximum-pool-size: 7, connection-timeout: 2500}
spring.threads.virtual.enabled: off
