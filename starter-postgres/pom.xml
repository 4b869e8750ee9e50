<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.modelstore</groupId>
    <artifactId>modelstore-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>modelstore-spring-boot-starter-postgres</artifactId>
  <name>ModelStore starter for PostgreSQL</name>
  <description>The starter, with PostgreSQL's driver and a connection pool</description>

  <dependencies>
    <dependency>
      <groupId>io.modelstore</groupId>
      <artifactId>modelstore-spring-boot-starter</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.postgresql</groupId>
      <artifactId>postgresql</artifactId>
    </dependency>
    <dependency>
      <groupId>com.zaxxer</groupId>
      <artifactId>HikariCP</artifactId>
    </dependency>
  </dependencies>
</project>
