<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.mfg</groupId>
    <artifactId>mfg-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>mfg-discretization</artifactId>
  <name>mfg discretization</name>
  <description>Finite-difference games, their linear solves, and the solver contract tests.</description>

  <properties>
    <module.name>org.mfg.discretization</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.mfg</groupId>
      <artifactId>mfg-core</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.ejml</groupId>
      <artifactId>ejml-core</artifactId>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <executions>
          <execution>
            <id>contract-tests</id>
            <goals><goal>test-jar</goal></goals>
            <configuration>
              <includes><include>org/mfg/contract/**</include></includes>
              <!-- Other modules name this jar, so it must exist even when tests are not compiled. -->
              <skip>false</skip>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
