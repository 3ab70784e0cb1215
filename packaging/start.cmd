@echo off
rem Finds Java for the packages' scripts, and sets its options.
set "JAVA=java.exe"
if defined JAVA_HOME set "JAVA=%JAVA_HOME:"=%\bin\java.exe"
set "OPTIONS=-XX:MaxRAMPercentage=75 --enable-native-access=ALL-UNNAMED -Djdk.console=java.base"
if not defined JAVA_HOME where /q java.exe && exit /b 0
if defined JAVA_HOME if exist "%JAVA%" exit /b 0
echo Error: Flexhedra needs Java 17 or newer. Install it, or set JAVA_HOME to its folder.>&2
exit /b 1
