@echo off
setlocal DisableDelayedExpansion
call "%~dp0..\lib\start.cmd" || exit /b 1
"%JAVA%" %OPTIONS% %JAVA_OPTS% -jar "%~dp0..\lib\quarkus-run.jar" %*
exit /b %ERRORLEVEL%
