<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.jlua</groupId>
    <artifactId>jlua-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>jlua-modules</artifactId>
  <name>jlua-modules</name>
  <description>lpeg, cjson, cmsgpack, struct, LuaSocket's core, term and system, in Java.</description>

  <dependencies>
    <dependency>
      <groupId>dev.jlua</groupId>
      <artifactId>jlua-vm</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.jlua</groupId>
      <artifactId>jlua-luac-compat</artifactId>
    </dependency>
  </dependencies>
</project>
