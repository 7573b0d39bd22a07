@echo off
rem Starts the jlua command that this file is named after.
setlocal
set "JLUA_MAIN=dev.jlua.tools.jlua.Jlua"
if /i "%~n0"=="jluac" set "JLUA_MAIN=dev.jlua.tools.jluac.Jluac"
if /i "%~n0"=="jlua-heap" set "JLUA_MAIN=dev.jlua.tools.heap.JluaHeap"
set JLUA_OPTIONS=
if /i "%~n0"=="jlua" set JLUA_OPTIONS="@%~dp0..\libexec\jlua.options"
set "JLUA_JAVA=java"
if defined JAVA_HOME set "JLUA_JAVA=%JAVA_HOME%\bin\java.exe"
"%JLUA_JAVA%" %JLUA_OPTIONS% "-Djlua.command=%~0" %JLUA_JAVA_OPTS% -cp "%~dp0..\lib\*" %JLUA_MAIN% %*
exit /b %ERRORLEVEL%
