<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd"
         child.project.url.inherit.append.path="false">
  <modelVersion>4.0.0</modelVersion>

  <groupId>dev.interlock</groupId>
  <artifactId>interlock-parent</artifactId>
  <version>0.2.0</version>
  <packaging>pom</packaging>

  <name>Interlock parent</name>
  <description>Every version and plugin setting of the Interlock build.</description>
  <url>${release.url}</url>

  <developers>
    <developer>
      <id>interlock</id>
      <name>${release.developer}</name>
    </developer>
  </developers>

  <scm child.scm.connection.inherit.append.path="false" child.scm.url.inherit.append.path="false">
    <connection>${release.scm}</connection>
    <url>${release.url}</url>
  </scm>

  <licenses>
    <license>
      <name>Apache-2.0</name>
      <url>https://www.apache.org/licenses/LICENSE-2.0.txt</url>
    </license>
  </licenses>

  <modules>
    <module>library</module>
    <module>stress-tests/testkit</module>
    <module>javadoc</module>
    <module>stress-tests/benchmarks</module>
    <module>stress-tests/jcstress</module>
    <module>stress-tests/model-check</module>
    <module>stress-tests/soak</module>
  </modules>

  <properties>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <project.reporting.outputEncoding>UTF-8</project.reporting.outputEncoding>
    <maven.compiler.release>17</maven.compiler.release>
    <!-- Stands in for the time in every jar, so that builds are reproducible. -->
    <project.build.outputTimestamp>2026-12-21T00:00:00Z</project.build.outputTimestamp>
    <skipTests>false</skipTests>
    <!-- Only the library and the test kit are published, and only as the release profile's bundle. -->
    <maven.deploy.skip>true</maven.deploy.skip>
    <!-- A publisher supplies the address; the release profile insists on it. -->
    <release.url/>
    <release.scm/>
    <release.developer>The Interlock authors</release.developer>

    <!-- The profiles at the end set these. -->
    <example.only>false</example.only>
    <example.phase>none</example.phase>

    <compiler-plugin.version>3.14.1</compiler-plugin.version>
    <exec-plugin.version>3.6.4</exec-plugin.version>
    <resources-plugin.version>3.3.1</resources-plugin.version>
    <commonmark.version>0.33.0</commonmark.version>
    <errorprone.version>2.42.0</errorprone.version>
    <asm.version>9.9.1</asm.version>
    <fray.version>0.9.2</fray.version>
    <google-java-format.version>1.28.0</google-java-format.version>
    <guava.version>33.7.2-jre</guava.version>
    <jcstress.version>0.16</jcstress.version>
    <jmh.version>1.37</jmh.version>
    <lincheck.version>3.7</lincheck.version>
    <nullaway.version>0.14.4</nullaway.version>

    <errorprone.flags>-Xplugin:ErrorProne -XepExcludedPaths:.*/generated-sources/.* -XepOpt:NullAway:OnlyNullMarked=true</errorprone.flags>
    <!--
      All of javac's warnings but three. "exports" wants the annotation modules to be transitive,
      which would force them on every user. "processing" objects to annotations that no processor
      claims. "try" objects to a resource that is only held, which is what a Hold is for.
    -->
    <lint.flags>-Xlint:all,-exports,-processing,-try</lint.flags>
    <!-- The API site adds the check for missing comments, on the exported packages. -->
    <doclint.flags>-Xdoclint:all,-missing</doclint.flags>
  </properties>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>dev.interlock</groupId>
        <artifactId>interlock</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.interlock</groupId>
        <artifactId>interlock-testkit</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>org.junit</groupId>
        <artifactId>junit-bom</artifactId>
        <version>5.14.5</version>
        <type>pom</type>
        <scope>import</scope>
      </dependency>
      <dependency>
        <groupId>com.google.guava</groupId>
        <artifactId>guava</artifactId>
        <version>${guava.version}</version>
      </dependency>
      <dependency>
        <groupId>com.google.guava</groupId>
        <artifactId>guava-testlib</artifactId>
        <version>${guava.version}</version>
      </dependency>
      <dependency>
        <groupId>io.projectreactor.tools</groupId>
        <artifactId>blockhound</artifactId>
        <version>1.0.13.RELEASE</version>
      </dependency>
      <dependency>
        <groupId>com.esotericsoftware</groupId>
        <artifactId>kryo</artifactId>
        <version>5.6.2</version>
      </dependency>
      <dependency>
        <groupId>org.commonmark</groupId>
        <artifactId>commonmark</artifactId>
        <version>${commonmark.version}</version>
      </dependency>
      <dependency>
        <groupId>org.commonmark</groupId>
        <artifactId>commonmark-ext-gfm-tables</artifactId>
        <version>${commonmark.version}</version>
      </dependency>
      <dependency>
        <groupId>org.commonmark</groupId>
        <artifactId>commonmark-ext-heading-anchor</artifactId>
        <version>${commonmark.version}</version>
      </dependency>
      <dependency>
        <groupId>org.jsoup</groupId>
        <artifactId>jsoup</artifactId>
        <version>1.24.1</version>
      </dependency>
      <dependency>
        <groupId>org.openjdk.jol</groupId>
        <artifactId>jol-core</artifactId>
        <version>0.17</version>
      </dependency>
      <dependency>
        <groupId>org.openjdk.jcstress</groupId>
        <artifactId>jcstress-core</artifactId>
        <version>${jcstress.version}</version>
      </dependency>
      <dependency>
        <groupId>org.openjdk.jmh</groupId>
        <artifactId>jmh-core</artifactId>
        <version>${jmh.version}</version>
      </dependency>
      <dependency>
        <groupId>com.ibm.async</groupId>
        <artifactId>asyncutil</artifactId>
        <version>0.1.0</version>
      </dependency>
      <dependency>
        <groupId>org.jctools</groupId>
        <artifactId>jctools-core</artifactId>
        <version>4.0.7</version>
      </dependency>
      <dependency>
        <groupId>org.agrona</groupId>
        <artifactId>agrona</artifactId>
        <version>1.23.1</version>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <!-- Annotations for the compiler only: they never reach a user's class path. -->
  <dependencies>
    <dependency>
      <groupId>org.jspecify</groupId>
      <artifactId>jspecify</artifactId>
      <version>1.0.1</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>com.google.errorprone</groupId>
      <artifactId>error_prone_annotations</artifactId>
      <version>${errorprone.version}</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <pluginManagement>
      <plugins>
        <plugin>
          <artifactId>maven-clean-plugin</artifactId>
          <version>3.5.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-resources-plugin</artifactId>
          <version>${resources-plugin.version}</version>
        </plugin>
        <plugin>
          <artifactId>maven-compiler-plugin</artifactId>
          <version>${compiler-plugin.version}</version>
          <configuration>
            <showWarnings>true</showWarnings>
            <compilerArgs>
              <arg>-Werror</arg>
              <arg>${lint.flags}</arg>
              <arg>${doclint.flags}</arg>
              <arg>-XDcompilePolicy=simple</arg>
              <arg>--should-stop=ifError=FLOW</arg>
              <arg>${errorprone.flags} -Xep:NullAway:ERROR</arg>
            </compilerArgs>
            <annotationProcessorPaths>
              <path>
                <groupId>com.google.errorprone</groupId>
                <artifactId>error_prone_core</artifactId>
                <version>${errorprone.version}</version>
              </path>
              <path>
                <groupId>com.uber.nullaway</groupId>
                <artifactId>nullaway</artifactId>
                <version>${nullaway.version}</version>
              </path>
            </annotationProcessorPaths>
          </configuration>
          <executions>
            <execution>
              <id>default-testCompile</id>
              <configuration>
                <useModulePath>false</useModulePath>
                <compilerArgs>
                  <arg>-Werror</arg>
                  <arg>${lint.flags}</arg>
                  <arg>${doclint.flags}</arg>
                  <arg>-XDcompilePolicy=simple</arg>
                  <arg>--should-stop=ifError=FLOW</arg>
                  <arg>${errorprone.flags} -Xep:NullAway:OFF</arg>
                  <!-- Or javac would find the kit's module-info.java among the library's test sources. -->
                  <arg>--source-path=${project.build.testSourceDirectory}</arg>
                </compilerArgs>
              </configuration>
            </execution>
          </executions>
        </plugin>
        <plugin>
          <artifactId>maven-surefire-plugin</artifactId>
          <version>3.5.4</version>
          <configuration>
            <useModulePath>false</useModulePath>
            <!-- JOL attaches to its own JVM to measure objects. -->
            <argLine>-Djdk.attach.allowAttachSelf=true -XX:+IgnoreUnrecognizedVMOptions -XX:+EnableDynamicAgentLoading</argLine>
            <forkedProcessTimeoutInSeconds>1200</forkedProcessTimeoutInSeconds>
            <properties>
              <!-- A thread of its own lets the limit end a test that waits uninterruptibly. -->
              <configurationParameters>
                junit.jupiter.execution.timeout.default = 60 s
                junit.jupiter.execution.timeout.thread.mode.default = SEPARATE_THREAD
                junit.jupiter.execution.timeout.threaddump.enabled = true
              </configurationParameters>
            </properties>
          </configuration>
        </plugin>
        <plugin>
          <artifactId>maven-jar-plugin</artifactId>
          <version>3.4.2</version>
        </plugin>
        <plugin>
          <artifactId>maven-install-plugin</artifactId>
          <version>3.1.4</version>
        </plugin>
        <plugin>
          <artifactId>maven-deploy-plugin</artifactId>
          <version>3.1.4</version>
        </plugin>
        <plugin>
          <groupId>org.codehaus.mojo</groupId>
          <artifactId>exec-maven-plugin</artifactId>
          <version>${exec-plugin.version}</version>
        </plugin>
        <plugin>
          <artifactId>maven-dependency-plugin</artifactId>
          <version>3.9.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-enforcer-plugin</artifactId>
          <version>3.6.2</version>
          <executions>
            <execution>
              <id>publisher</id>
              <goals>
                <goal>enforce</goal>
              </goals>
              <configuration>
                <rules>
                  <requireProperty>
                    <property>release.url</property>
                    <regex>https?://.+</regex>
                    <regexMessage>Pass the repository's web address as -Drelease.url=https://...</regexMessage>
                  </requireProperty>
                  <requireProperty>
                    <property>release.scm</property>
                    <regex>scm:.+</regex>
                    <regexMessage>Pass the address to clone from as -Drelease.scm=scm:git:https://...</regexMessage>
                  </requireProperty>
                </rules>
              </configuration>
            </execution>
          </executions>
        </plugin>
        <plugin>
          <artifactId>maven-invoker-plugin</artifactId>
          <version>3.9.1</version>
        </plugin>
        <plugin>
          <groupId>biz.aQute.bnd</groupId>
          <artifactId>bnd-maven-plugin</artifactId>
          <version>7.1.0</version>
        </plugin>
        <plugin>
          <groupId>org.codehaus.mojo</groupId>
          <artifactId>flatten-maven-plugin</artifactId>
          <version>1.7.3</version>
          <executions>
            <execution>
              <phase>prepare-package</phase>
              <goals>
                <goal>flatten</goal>
              </goals>
              <configuration>
                <flattenMode>ossrh</flattenMode>
                <outputDirectory>${project.build.directory}</outputDirectory>
                <pomElements>
                  <profiles>remove</profiles>
                </pomElements>
              </configuration>
            </execution>
          </executions>
        </plugin>
        <plugin>
          <artifactId>maven-source-plugin</artifactId>
          <version>3.3.1</version>
          <executions>
            <execution>
              <goals>
                <goal>jar-no-fork</goal>
              </goals>
            </execution>
          </executions>
        </plugin>
        <plugin>
          <artifactId>maven-javadoc-plugin</artifactId>
          <version>3.12.0</version>
          <executions>
            <execution>
              <goals>
                <goal>jar</goal>
              </goals>
              <configuration>
                <javadocExecutable>${java.home}/bin/javadoc</javadocExecutable>
                <excludePackageNames>dev.interlock.internal:dev.interlock.internal.*:dev.interlock.testing</excludePackageNames>
                <detectJavaApiLink>false</detectJavaApiLink>
                <doclint>all</doclint>
                <failOnWarnings>true</failOnWarnings>
                <notimestamp>true</notimestamp>
                <quiet>true</quiet>
              </configuration>
            </execution>
          </executions>
        </plugin>
        <plugin>
          <artifactId>maven-gpg-plugin</artifactId>
          <version>3.2.8</version>
          <executions>
            <execution>
              <goals>
                <goal>sign</goal>
              </goals>
            </execution>
          </executions>
        </plugin>
        <plugin>
          <groupId>org.sonatype.central</groupId>
          <artifactId>central-publishing-maven-plugin</artifactId>
          <version>0.12.0</version>
          <configuration>
            <skipUpload>true</skipUpload>
          </configuration>
        </plugin>
        <!-- Builds target/ARTIFACT.jar, which runs ${main.class} with nothing else installed. -->
        <plugin>
          <artifactId>maven-shade-plugin</artifactId>
          <version>3.6.1</version>
          <executions>
            <execution>
              <goals>
                <goal>shade</goal>
              </goals>
              <configuration>
                <outputFile>${project.build.directory}/${project.artifactId}.jar</outputFile>
                <createDependencyReducedPom>false</createDependencyReducedPom>
                <transformers>
                  <transformer implementation="org.apache.maven.plugins.shade.resource.ManifestResourceTransformer">
                    <mainClass>${main.class}</mainClass>
                  </transformer>
                </transformers>
                <filters>
                  <filter>
                    <artifact>*:*</artifact>
                    <excludes>
                      <exclude>**/module-info.class</exclude>
                      <exclude>META-INF/MANIFEST.MF</exclude>
                    </excludes>
                  </filter>
                </filters>
              </configuration>
            </execution>
          </executions>
        </plugin>
        <plugin>
          <groupId>com.diffplug.spotless</groupId>
          <artifactId>spotless-maven-plugin</artifactId>
          <version>3.11.0</version>
          <configuration>
            <java>
              <includes>
                <include>src/**/*.java</include>
              </includes>
              <googleJavaFormat>
                <version>${google-java-format.version}</version>
              </googleJavaFormat>
            </java>
          </configuration>
          <executions>
            <execution>
              <phase>process-test-sources</phase>
              <goals>
                <goal>check</goal>
              </goals>
            </execution>
          </executions>
        </plugin>
      </plugins>
    </pluginManagement>

    <plugins>
      <plugin>
        <groupId>com.diffplug.spotless</groupId>
        <artifactId>spotless-maven-plugin</artifactId>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- mvn -q -Ptour -->
    <profile>
      <id>tour</id>
      <properties>
        <example.only>true</example.only>
        <example.phase>compile</example.phase>
        <example.class>dev.interlock.tour.Tour</example.class>
      </properties>
      <build>
        <defaultGoal>compile</defaultGoal>
      </build>
    </profile>

    <!-- mvn -q -Pproblem -Dname=NAME -->
    <profile>
      <id>problem</id>
      <properties>
        <example.only>true</example.only>
        <example.phase>compile</example.phase>
        <example.class>dev.interlock.problems.Problems</example.class>
      </properties>
      <build>
        <defaultGoal>compile</defaultGoal>
      </build>
    </profile>

    <!-- mvn -q -Preplay -Dname=NAME -->
    <profile>
      <id>replay</id>
      <properties>
        <example.only>true</example.only>
        <example.class>dev.interlock.textbook.replay.Replay</example.class>
      </properties>
      <build>
        <defaultGoal>compile</defaultGoal>
      </build>
    </profile>

    <!-- mvn -Pmodel-check -Dfray.jdk=DIRECTORY. It runs no other module's tests. -->
    <profile>
      <id>model-check</id>
      <properties>
        <example.only>true</example.only>
        <maven.test.skip>true</maven.test.skip>
      </properties>
      <build>
        <defaultGoal>test</defaultGoal>
      </build>
    </profile>

    <!-- mvn -Prelease; see javadoc/guide/releasing.md. The published modules' POMs list the steps. -->
    <profile>
      <id>release</id>
      <properties>
        <maven.install.skip>true</maven.install.skip>
      </properties>
      <build>
        <defaultGoal>deploy</defaultGoal>
      </build>
    </profile>

    <!-- The formatter uses javac's internals, so its version follows the JDK's. -->
    <profile>
      <id>jdk-25</id>
      <activation>
        <jdk>[25,)</jdk>
      </activation>
      <properties>
        <google-java-format.version>1.30.0</google-java-format.version>
      </properties>
    </profile>
  </profiles>
</project>
