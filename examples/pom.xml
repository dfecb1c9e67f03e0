<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <artifactId>shop</artifactId>
  <version>1.0</version> <!-- set by the release script -->

  <modules>
    <module>core</module>
  </modules>
  <dependencies>
    <dependency>
      <artifactId>junit</artifactId>
      <version>4.13</version>
    </dependency>
  </dependencies>
</project>
