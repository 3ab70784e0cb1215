<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.flexhedra</groupId>
    <artifactId>flexhedra-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../pom.xml</relativePath>
  </parent>

  <artifactId>flexhedra-application</artifactId>
  <name>Flexhedra application</name>
  <description>The use cases: aggregate, optimise and disaggregate. With the domain, the Java API.</description>

  <properties>
    <no.api>false</no.api>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.flexhedra</groupId>
      <artifactId>flexhedra-domain</artifactId>
    </dependency>
    <dependency>
      <groupId>org.flexhedra</groupId>
      <artifactId>flexhedra-solver-ojalgo</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.flexhedra</groupId>
      <artifactId>flexhedra-solver-clarabel</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
