# Tests Sysdeck on the real Electron, and builds each system's installers.
# This workflow has never been run; see docs/install.md.
name: Installers

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  installers:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, macos-15, windows-2025]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 90
    defaults:
      run:
        shell: bash
    steps:
      - name: Keep the line ends of samples and fixtures
        run: git config --global core.autocrlf false
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 24
          cache: npm

      - name: Install a display and the checkers of the deb
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sed 's/#.*//; s/libasound2/&t64/' .ci/packages/{desktop,install}.txt |
            xargs sudo apt-get install -y --no-install-recommends
      - name: Let the Electron of the checkout make its sandbox
        if: runner.os == 'Linux'
        run: sudo sysctl kernel.apparmor_restrict_unprivileged_userns=0

      - run: npm ci
      - name: Download Electron
        id: ready
        run: npx install-electron --no

      # One failure does not hide the results of the later steps.
      - run: npm run lint && npm run typecheck
        if: runner.os == 'Linux'
      - run: npm test
        if: ${{ !cancelled() && steps.ready.outcome == 'success' }}
      - run: npm run test:desktop
        if: ${{ !cancelled() && steps.ready.outcome == 'success' }}
      - run: npm run test:install
        if: ${{ !cancelled() && steps.ready.outcome == 'success' && runner.os != 'Windows' }}
        env:
          SYSDECK_TEST_SUDO: 1

      - name: Build the AppImage, dmg or NSIS installer
        if: ${{ !cancelled() && steps.ready.outcome == 'success' }}
        run: npm run package -- --publish never
        env:
          CSC_IDENTITY_AUTO_DISCOVERY: false
      - name: Build the deb
        if: ${{ !cancelled() && steps.ready.outcome == 'success' && runner.os == 'Linux' }}
        run: npm run package:deb
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() && steps.ready.outcome == 'success' }}
        with:
          name: sysdeck-${{ runner.os }}-${{ runner.arch }}
          path: |
            release/*.deb
            release/*.AppImage
            release/*.dmg
            release/*.exe
          compression-level: 0
          if-no-files-found: error
