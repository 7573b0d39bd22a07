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

  <artifactId>jlua-vm</artifactId>
  <name>jlua-vm</name>
  <description>Runs Lua 5.1 chunks on a managed heap; the Java API and the jlua command.</description>

  <dependencies>
    <dependency>
      <groupId>dev.jlua</groupId>
      <artifactId>jlua-luac-compat</artifactId>
    </dependency>
    <dependency>
      <groupId>org.ow2.asm</groupId>
      <artifactId>asm</artifactId>
    </dependency>
    <dependency>
      <groupId>commons-cli</groupId>
      <artifactId>commons-cli</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>org.jline</groupId>
      <artifactId>jline</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-core</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>org.webjars.npm</groupId>
      <artifactId>d3</artifactId>
      <scope>runtime</scope>
      <optional>true</optional>
    </dependency>
    <!-- Tests are written as Lua source; the VM itself never sees the compiler's classes. -->
    <dependency>
      <groupId>dev.jlua</groupId>
      <artifactId>jlua-compiler</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik</artifactId>
      <version>1.9.3</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
