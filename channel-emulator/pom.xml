<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.pullwise</groupId>
    <artifactId>pullwise</artifactId>
    <version>0.4.0</version>
  </parent>
  <artifactId>channel-emulator</artifactId>
  <description>Forwards, drops and delays.</description>

  <dependencies>
    <dependency>
      <groupId>dev.pullwise</groupId>
      <artifactId>model</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.pullwise</groupId>
      <artifactId>node</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
