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
  <description>Compiles Lua 5.1 source to the chunks that luac writes.</description>

  <properties>
    <grammars>${project.basedir}/../grammar/src/main/antlr4/dev/jlua/grammar</grammars>
    <syntax>${project.basedir}/src/main/java/dev/jlua/compiler/syntax</syntax>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.jlua</groupId>
      <artifactId>jlua-luac-compat</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.jlua</groupId>
      <artifactId>jlua-build-tools</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.jlua</groupId>
      <artifactId>jlua-grammar</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <executions>
          <execution>
            <id>generate-parser</id>
            <phase>generate-sources</phase>
            <goals>
              <goal>java</goal>
            </goals>
            <configuration>
              <mainClass>dev.jlua.build.grammar.ParserGenerator</mainClass>
              <arguments>
                <argument>${grammars}</argument>
                <argument>${project.build.directory}/generated-sources/parser</argument>
                <argument>${syntax}/ExpressionListener.java</argument>
                <argument>${syntax}/StatementListener.java</argument>
              </arguments>
              <sourceRoot>${project.build.directory}/generated-sources/parser</sourceRoot>
            </configuration>
          </execution>
          <execution>
            <id>check-scanner</id>
            <phase>process-classes</phase>
            <goals>
              <goal>java</goal>
            </goals>
            <configuration>
              <mainClass>dev.jlua.build.grammar.ScannerCheck</mainClass>
              <arguments>
                <argument>${grammars}</argument>
                <argument>dev.jlua.compiler.syntax.ScannerProbe</argument>
                <argument>${project.build.directory}/scanner.stamp</argument>
              </arguments>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
