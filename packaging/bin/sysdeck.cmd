@echo off
rem The sysdeck command of the installed app: runs the command line on the app's own Node.
setlocal
rem Electron removes NODE_EXTRA_CA_CERTS where its fuses turn NODE_OPTIONS off.
if not defined SYSDECK_CA_CERTS set "SYSDECK_CA_CERTS=%NODE_EXTRA_CA_CERTS%"
set ELECTRON_RUN_AS_NODE=1
"%~dp0..\..\Sysdeck.exe" "%~dp0..\app.asar.unpacked\dist\sysdeck.cjs" %*
exit /b %errorlevel%
