# Builds the installers, and launches each packaged app with --self-test.
name: Desktop

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  package:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, macos-15, windows-2025]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          cache: npm
      - run: npm ci
      - name: Build the installers
        # A deb must name a home page. No signing certificate is configured.
        run: npm run package -- "-c.extraMetadata.homepage=$GITHUB_SERVER_URL/$GITHUB_REPOSITORY"
        env:
          CSC_IDENTITY_AUTO_DISCOVERY: 'false'

      - name: Install the deb and run the self-test
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install -y xvfb ./dist/*.deb
          xvfb-run --auto-servernum ballast-desktop --self-test
      - name: Run the self-test on macOS
        if: runner.os == 'macOS'
        run: dist/mac-arm64/Ballast.app/Contents/MacOS/Ballast --self-test
      - name: Run the self-test on Windows
        if: runner.os == 'Windows'
        run: dist/win-unpacked/Ballast.exe --self-test

      - uses: actions/upload-artifact@v4
        with:
          name: Ballast-${{ runner.os }}
          if-no-files-found: error
          path: |
            dist/*.deb
            dist/*.AppImage
            dist/*.dmg
            dist/*.exe
