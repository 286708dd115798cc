<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.interlock</groupId>
    <artifactId>interlock-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>interlock</artifactId>

  <name>Interlock</name>
  <description>Synchronizers whose order of service is stated, tested and cheap.</description>

  <properties>
    <invoker.skip>${skipTests}</invoker.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.junit.vintage</groupId>
      <artifactId>junit-vintage-engine</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.google.guava</groupId>
      <artifactId>guava-testlib</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.openjdk.jol</groupId>
      <artifactId>jol-core</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.projectreactor.tools</groupId>
      <artifactId>blockhound</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.esotericsoftware</groupId>
      <artifactId>kryo</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <resource>
        <directory>..</directory>
        <targetPath>META-INF</targetPath>
        <includes>
          <include>LICENSE</include>
        </includes>
      </resource>
    </resources>
    <plugins>
      <!-- The test kit depends on this module, so the tests here take its suites as source. -->
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <executions>
          <execution>
            <id>default-testCompile</id>
            <configuration>
              <compileSourceRoots>
                <root>${project.build.testSourceDirectory}</root>
                <root>${project.basedir}/../stress-tests/testkit/src/main/java</root>
              </compileSourceRoots>
              <testExcludes>
                <exclude>module-info.java</exclude>
              </testExcludes>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <!-- Writes the POM that users get: no parent, no profiles, no test dependencies. -->
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>flatten-maven-plugin</artifactId>
        <configuration>
          <pomElements>
            <dependencies>remove</dependencies>
          </pomElements>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-source-plugin</artifactId>
      </plugin>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <executions>
          <execution>
            <id>hide-null-marked</id>
            <phase>prepare-package</phase>
            <goals>
              <goal>exec</goal>
            </goals>
            <configuration>
              <executable>${java.home}/bin/java</executable>
              <arguments>
                <argument>src/build/HideNullMarked.java</argument>
                <argument>${project.build.outputDirectory}</argument>
              </arguments>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <groupId>biz.aQute.bnd</groupId>
        <artifactId>bnd-maven-plugin</artifactId>
        <executions>
          <execution>
            <id>osgi-headers</id>
            <phase>prepare-package</phase>
            <goals>
              <goal>bnd-process</goal>
            </goals>
            <configuration>
              <bnd><![CDATA[
                Bundle-SymbolicName: dev.interlock
                -exportcontents: !dev.interlock.internal.*, dev.interlock.*
                Import-Package: jdk.jfr;resolution:=optional, !*
                # The records inside the package-private Room are public only in name.
                -fixupmessages: "Export dev.interlock.semaphore";is:=ignore
                -noimportjava: true
                -noextraheaders: true
                -removeheaders: Bundle-Developers, Bundle-DocURL, Bundle-SCM, Private-Package
              ]]></bnd>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <executions>
          <execution>
            <id>default-jar</id>
            <configuration>
              <archive>
                <manifestFile>${project.build.outputDirectory}/META-INF/MANIFEST.MF</manifestFile>
                <manifest>
                  <addDefaultEntries>false</addDefaultEntries>
                </manifest>
                <addMavenDescriptor>false</addMavenDescriptor>
              </archive>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <!-- Installs the jar in a repository under target/, and builds the projects in src/it against it. -->
      <plugin>
        <artifactId>maven-invoker-plugin</artifactId>
        <executions>
          <execution>
            <id>consumer</id>
            <goals>
              <goal>install</goal>
              <goal>run</goal>
            </goals>
            <configuration>
              <failIfNoProjects>true</failIfNoProjects>
              <cloneProjectsTo>${project.build.directory}/it</cloneProjectsTo>
              <localRepositoryPath>${project.build.directory}/it-repository</localRepositoryPath>
              <settingsFile>src/it/settings.xml</settingsFile>
              <mergeUserSettings>true</mergeUserSettings>
              <goals>
                <goal>process-classes</goal>
              </goals>
              <streamLogsOnFailures>true</streamLogsOnFailures>
              <timeoutInSeconds>600</timeoutInSeconds>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- Runs the contract suites once more in checked mode, unless the user has picked the tests. -->
    <profile>
      <id>checked-mode</id>
      <activation>
        <property>
          <name>!test</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-surefire-plugin</artifactId>
            <executions>
              <execution>
                <id>checked-mode</id>
                <goals>
                  <goal>test</goal>
                </goals>
                <configuration>
                  <systemPropertyVariables>
                    <interlock.checked>true</interlock.checked>
                  </systemPropertyVariables>
                  <reportsDirectory>${project.build.directory}/surefire-reports-checked</reportsDirectory>
                  <!-- One of each algorithm. The tests left out deadlock on purpose, or count bytes, or mix lock orders. -->
                  <test>
                    SleepLockTest$Default, SleepLockTest$Conditions, ReentrantSleepLockTest$FairParking,
                    MorrisMutexTest$Default, SpinLockTest$Contract, PetersonLockTest$LeftFirst,
                    KeyedLockTest$OneKey, KeyedLockTest$SeveralKeys, KeyedReadWriteLockTest$Contract,
                    MonitorTest$Entry, MonitorTest$Guards, HoareMonitorTest$Entry,
                    PhaseFairReadWriteLockTest, SleepReadWriteLockTest, FairSleepReadWriteLockTest,
                    UpgradableLockTest, FairUpgradableLockTest, UpgradableBehavior$*,
                    ReadWriteLockBehavior$*, ReadWriteLockDropIn$*, ReadWriteLockContract$*,
                    !#theJvmFinds*+staysUnder*+aThreadKeepsNothing*+oneThreadReadsManyLocks*
                  </test>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
    <profile>
      <id>release</id>
      <!-- For building the site. -->
      <dependencies>
        <dependency>
          <groupId>org.commonmark</groupId>
          <artifactId>commonmark-ext-gfm-tables</artifactId>
          <scope>test</scope>
        </dependency>
        <dependency>
          <groupId>org.commonmark</groupId>
          <artifactId>commonmark-ext-heading-anchor</artifactId>
          <scope>test</scope>
        </dependency>
        <dependency>
          <groupId>org.jsoup</groupId>
          <artifactId>jsoup</artifactId>
          <scope>test</scope>
        </dependency>
      </dependencies>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-enforcer-plugin</artifactId>
          </plugin>
          <!-- The Javadoc jar is the whole site, since the classes link to their source and the textbook.
               The javadoc module depends on this one, so its site builder is compiled here. -->
          <plugin>
            <groupId>org.codehaus.mojo</groupId>
            <artifactId>exec-maven-plugin</artifactId>
            <executions>
              <execution>
                <id>site-builder</id>
                <phase>prepare-package</phase>
                <goals>
                  <goal>exec</goal>
                </goals>
                <configuration>
                  <executable>${java.home}/bin/javac</executable>
                  <classpathScope>test</classpathScope>
                  <commandlineArgs>-proc:none -encoding UTF-8 --class-path %classpath --source-path ../javadoc/src/main/java -d target/site-builder ../javadoc/src/main/java/dev/interlock/site/Site.java</commandlineArgs>
                </configuration>
              </execution>
              <execution>
                <id>site</id>
                <phase>prepare-package</phase>
                <goals>
                  <goal>exec</goal>
                </goals>
                <configuration>
                  <executable>${java.home}/bin/java</executable>
                  <classpathScope>test</classpathScope>
                  <commandlineArgs>--class-path target/site-builder${path.separator}%classpath dev.interlock.site.Site .. target ${project.version}</commandlineArgs>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-jar-plugin</artifactId>
            <executions>
              <execution>
                <id>javadoc-jar</id>
                <goals>
                  <goal>jar</goal>
                </goals>
                <configuration>
                  <classesDirectory>${project.build.directory}/apidocs</classesDirectory>
                  <classifier>javadoc</classifier>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-gpg-plugin</artifactId>
          </plugin>
          <!-- Adds the checksums and zips the bundle. Uploading it is the publisher's own step. -->
          <plugin>
            <groupId>org.sonatype.central</groupId>
            <artifactId>central-publishing-maven-plugin</artifactId>
            <extensions>true</extensions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
