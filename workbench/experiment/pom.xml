<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.pullwise</groupId>
    <artifactId>pullwise</artifactId>
    <version>0.4.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>experiment</artifactId>
  <description>Plans, engines, results and the folder of a run.</description>

  <properties>
    <test.parallel>true</test.parallel>
    <!-- These tests solve and simulate for long enough that the optimizing compiler pays off. -->
    <test.jvm>-XX:+UseSerialGC -XX:CompileThresholdScaling=4 -XX:+IgnoreUnrecognizedVMOptions -XX:+UseTransparentHugePages</test.jvm>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.pullwise</groupId>
      <artifactId>scenario</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.pullwise</groupId>
      <artifactId>sensing-agent</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.pullwise</groupId>
      <artifactId>channel-emulator</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.pullwise</groupId>
      <artifactId>actuation-agent</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.hipparchus</groupId>
      <artifactId>hipparchus-stat</artifactId>
      <version>4.1</version>
    </dependency>
    <dependency>
      <groupId>com.samskivert</groupId>
      <artifactId>jmustache</artifactId>
      <version>1.16</version>
    </dependency>
  </dependencies>
</project>
