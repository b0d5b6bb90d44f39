# main/main.ts gives Windows the same id, for notifications.
appId: app.sysdeck.Sysdeck
copyright: Copyright © The Sysdeck contributors
icon: renderer/public/icon.png
directories:
  output: release
  buildResources: packaging
publish: null

files:
  - dist
  - '!dist/code-cache'
  - samples
  # Electron is built for glibc, but an older npm installs the native parts for musl too.
  - '!**/node_modules/**/*-musl{,/**}'
  # jq-web is published with the toolchain that built it.
  - '!**/node_modules/jq-web/emsdk{,/**}'
extraResources:
  - LICENSE
  - docs
  - from: packaging/bin
    to: bin
# The engine and the command line work on real files only: they start workers, load native code
# and follow the sample logs. The main process and the preload stay in the archive.
asarUnpack:
  - dist/**
  - samples/**
  - node_modules/**
  - '!dist/{main,preload}.cjs'
# The native modules come built, for Node-API.
npmRebuild: false

electronFuses:
  # The sysdeck command runs on the app's own Node, with no display.
  runAsNode: true
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  onlyLoadAppFromAsar: true
  enableEmbeddedAsarIntegrityValidation: true
  grantFileProtocolExtraPrivileges: false
  # Sysdeck's window has no cookies, and encrypting them would ask for the user's keyring.
  enableCookieEncryption: false
  resetAdHocDarwinSignature: true

toolsets:
  # The default runtime needs libfuse2, and starts the app with --no-sandbox. This one is static.
  appimage: 1.0.3

linux:
  # scripts/package-deb.js makes the deb, from the `dir` target.
  target: AppImage
  # `sysdeck` is the command.
  executableName: sysdeck-app
  category: System
  synopsis: Logs, alerts, files, templates and other system tools
  mimeTypes: [text/x-log]
  syncDesktopName: true
  desktop:
    entry:
      GenericName: System tools
      Keywords: log;tail;alert;watch;checksum;jinja;jq;

mac:
  target: dmg
  category: public.app-category.developer-tools
  fileAssociations:
    - ext: log
      name: Log file
      role: Viewer
      rank: Alternate

win:
  target: nsis
nsis:
  include: packaging/installer.nsh
