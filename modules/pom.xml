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
    <!-- The jar holds its own copy of ASM, under another name. -->
    <dependency>
      <groupId>org.ow2.asm</groupId>
      <artifactId>asm</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>dev.jlua</groupId>
      <artifactId>jlua-build-tools</artifactId>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <!-- The module does not require ASM, so until it is relocated it is on the class path. -->
          <compilerArgs combine.children="append">
            <arg>--add-reads=dev.jlua.modules=ALL-UNNAMED</arg>
          </compilerArgs>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-javadoc-plugin</artifactId>
        <configuration>
          <additionalOptions>--add-reads=dev.jlua.modules=ALL-UNNAMED</additionalOptions>
        </configuration>
      </plugin>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <executions>
          <execution>
            <id>relocate-asm</id>
            <phase>prepare-package</phase>
            <goals>
              <goal>java</goal>
            </goals>
            <configuration>
              <mainClass>dev.jlua.build.relocation.Relocator</mainClass>
              <arguments>
                <argument>org.objectweb.asm.Opcodes</argument>
                <argument>dev.jlua.modules.asm</argument>
                <argument>${project.build.outputDirectory}</argument>
                <argument>${project.build.directory}/relocated</argument>
              </arguments>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <classesDirectory>${project.build.directory}/relocated</classesDirectory>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
