<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.flexhedra</groupId>
    <artifactId>flexhedra-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>flexhedra-solver-clarabel</artifactId>
  <name>Flexhedra on Clarabel</name>
  <description>The Clarabel LP/QP backend, through JNI.</description>

  <properties>
    <no.api>false</no.api>
    <!-- With true, a missing or failing cargo fails the build, and no test is skipped for it. -->
    <clarabel.required>false</clarabel.required>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.flexhedra</groupId>
      <artifactId>flexhedra-domain</artifactId>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <!-- A fixed heap, so that the leak test sees only native memory grow. -->
          <argLine>-Xms128m -Xmx128m -XX:+AlwaysPreTouch</argLine>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <version>3.2.0</version>
        <executions>
          <execution>
            <id>cargo</id>
            <phase>generate-resources</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target xmlns:if="ant:if">
                <!-- Cargo is optional, so its absence must not print an error. -->
                <condition property="run.cargo">
                  <or>
                    <istrue value="${clarabel.required}"/>
                    <available file="cargo" filepath="${env.PATH}"/>
                    <available file="cargo.exe" filepath="${env.PATH}"/>
                  </or>
                </condition>
                <exec if:set="run.cargo" executable="cargo" dir="${project.basedir}/native"
                      failifexecutionfails="${clarabel.required}" failonerror="${clarabel.required}">
                  <arg line="build --release --locked --quiet --target-dir"/>
                  <arg file="${project.build.directory}/cargo"/>
                </exec>
                <copy todir="${project.build.outputDirectory}/org/flexhedra/solver/clarabel/${os.arch}">
                  <fileset dir="${project.build.directory}/cargo/release" erroronmissingdir="false"
                           includes="*.so,*.dylib,*.dll"/>
                </copy>
                <!-- The library holds these crates, so the jar carries their licences. -->
                <property name="licences" location="${project.build.outputDirectory}/META-INF/licences"/>
                <property name="crates" location="${project.build.directory}/crates"/>
                <property environment="shell"/>
                <property name="shell.CARGO_HOME" location="${user.home}/.cargo"/>
                <available property="built" file="${project.build.directory}/cargo/release"/>
                <sequential if:set="built">
                  <exec if:set="run.cargo" executable="cargo" dir="${project.basedir}/native" output="${crates}"
                        logError="true" failonerror="${clarabel.required}">
                    <arg line="tree --locked --quiet --edges normal,no-proc-macro --prefix none --format '{p}: {l}'"/>
                  </exec>
                  <copy file="${crates}" tofile="${licences}/CRATES.txt" overwrite="true" failonerror="${clarabel.required}">
                    <filterchain>
                      <linecontainsregexp negate="true">
                        <regexp pattern="^flexhedra|\(\*\)"/>
                      </linecontainsregexp>
                      <sortfilter/>
                      <uniqfilter/>
                    </filterchain>
                  </copy>
                  <copy file="${crates}" tofile="${crates}.patterns" overwrite="true" failonerror="${clarabel.required}">
                    <filterchain>
                      <replaceregex pattern="^(\S+) v([^ :]+).*" replace="*/\1-\2/LICEN*"/>
                    </filterchain>
                  </copy>
                  <copy todir="${licences}" failonerror="${clarabel.required}">
                    <fileset dir="${shell.CARGO_HOME}/registry/src" includesfile="${crates}.patterns" casesensitive="false"/>
                    <cutdirsmapper dirs="1"/>
                  </copy>
                </sequential>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
