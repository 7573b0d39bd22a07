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

  <artifactId>jlua-compiler</artifactId>
  <name>jlua-compiler</name>
  <description>Compiles Lua 5.1 source to the chunks that luac writes; the jluac command.</description>

  <dependencies>
    <dependency>
      <groupId>dev.jlua</groupId>
      <artifactId>jlua-grammar</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.jlua</groupId>
      <artifactId>jlua-luac-compat</artifactId>
    </dependency>
    <dependency>
      <groupId>org.antlr</groupId>
      <artifactId>antlr4-runtime</artifactId>
    </dependency>
    <dependency>
      <groupId>commons-cli</groupId>
      <artifactId>commons-cli</artifactId>
      <optional>true</optional>
    </dependency>
  </dependencies>
</project>
