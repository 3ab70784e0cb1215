@echo off
setlocal DisableDelayedExpansion
call "%~dp0..\lib\start.cmd" || exit /b 1
set "JARS=%~dp0..\lib\*"
if defined FLEXHEDRA_PLUGINS set "JARS=%JARS%;%FLEXHEDRA_PLUGINS%\*"
"%JAVA%" %OPTIONS% %JAVA_OPTS% -cp "%JARS%" org.flexhedra.cli.Main %*
exit /b %ERRORLEVEL%
