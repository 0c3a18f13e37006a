name: Test and release

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

defaults:
  run:
    shell: bash

env:
  LINUX_PACKAGES: >-
    xvfb xauth libegl1 libgl1 libdbus-1-3 libfontconfig1 libglib2.0-0 libxkbcommon0 libx11-xcb1
    libxcb-cursor0 libxcb-icccm4 libxcb-image0 libxcb-keysyms1 libxcb-randr0 libxcb-render-util0
    libxcb-shape0 libxcb-sync1 libxcb-xfixes0 libxkbcommon-x11-0

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest, ubuntu-latest]
        # 3.14 takes the newest PySide6.
        python: ["3.11", "3.14"]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
          cache: pip
          cache-dependency-path: build/constraints.txt
      - if: runner.os == 'Linux'
        run: sudo apt-get update && xargs sudo apt-get install -y <<<"$LINUX_PACKAGES"
      - run: python build/dev.py test
      - if: runner.os == 'Linux' && matrix.python == '3.11'
        run: python build/dev.py lint

  package:
    if: github.ref_type == 'tag'
    needs: test
    strategy:
      fail-fast: false
      matrix:
        # A Linux build runs only on systems as new as its builder, so take an old one.
        os: [windows-latest, macos-latest, ubuntu-22.04]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 90
    env:
      SIGN_WINDOWS: ${{ secrets.WINDOWS_CERTIFICATE != '' }}
      SIGN_MACOS: ${{ secrets.MACOS_CERTIFICATE != '' }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - name: Check that the tag is the app's version
        run: grep -F "__version__ = \"${GITHUB_REF_NAME#v}\"" windapp/base/version.py

      - if: runner.os == 'Linux'
        run: sudo apt-get update && xargs sudo apt-get install -y <<<"$LINUX_PACKAGES"
      - if: runner.os == 'Windows'
        run: choco install nsis --yes --no-progress
      - name: Install the NumPy and SciPy that run on macOS 12
        if: runner.os == 'macOS'
        run: |
          python -m venv .venv
          .venv/bin/pip download --no-deps --platform macosx_12_0_arm64 --dest "$RUNNER_TEMP/wheels" \
            --constraint build/constraints.txt numpy scipy
          .venv/bin/pip install --no-deps "$RUNNER_TEMP"/wheels/*.whl

      - name: Unpack the Windows certificate
        if: runner.os == 'Windows' && env.SIGN_WINDOWS == 'true'
        env:
          CERTIFICATE: ${{ secrets.WINDOWS_CERTIFICATE }}
        run: |
          base64 --decode <<<"$CERTIFICATE" >"$RUNNER_TEMP/certificate.pfx"
          echo "WINDOWS_CERTIFICATE_FILE=$RUNNER_TEMP/certificate.pfx" >>"$GITHUB_ENV"
      - name: Unpack the macOS certificate
        if: runner.os == 'macOS' && env.SIGN_MACOS == 'true'
        env:
          CERTIFICATE: ${{ secrets.MACOS_CERTIFICATE }}
          PASSWORD: ${{ secrets.MACOS_CERTIFICATE_PASSWORD }}
        run: |
          keychain=$RUNNER_TEMP/signing.keychain-db
          key=$(uuidgen)
          base64 --decode <<<"$CERTIFICATE" >"$RUNNER_TEMP/certificate.p12"
          security create-keychain -p "$key" "$keychain"
          security set-keychain-settings -lut 21600 "$keychain"
          security unlock-keychain -p "$key" "$keychain"
          security import "$RUNNER_TEMP/certificate.p12" -P "$PASSWORD" -k "$keychain" -T /usr/bin/codesign
          security set-key-partition-list -S apple-tool:,apple: -k "$key" "$keychain" >/dev/null
          security list-keychains -d user -s "$keychain"
          echo "MACOS_SIGNING_IDENTITY=Developer ID Application" >>"$GITHUB_ENV"

      - name: Build, sign where there is a certificate, and self-test
        env:
          WINDOWS_CERTIFICATE_PASSWORD: ${{ secrets.WINDOWS_CERTIFICATE_PASSWORD }}
          APPLE_ID: ${{ secrets.APPLE_ID }}
          APPLE_TEAM_ID: ${{ secrets.APPLE_TEAM_ID }}
          APPLE_PASSWORD: ${{ secrets.APPLE_PASSWORD }}
        run: python build/dev.py package

      - name: Install, self-test and uninstall
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          function Invoke-Program($program, $argument) {
            $status = (Start-Process $program $argument -Wait -PassThru).ExitCode
            if ($status -ne 0) { throw "$program ended with status $status" }
          }
          $app = "$env:LOCALAPPDATA\Programs\Windapp"
          Invoke-Program (Get-Item dist\Windapp-*-setup.exe).FullName /S
          Invoke-Program "$app\windapp-gui.exe" self-test
          Invoke-Program "$app\uninstall-windapp.exe" /S
          if (Test-Path "$app\windapp-gui.exe") { throw "The uninstaller left the program" }
      - name: Self-test from the disk image
        if: runner.os == 'macOS'
        run: |
          hdiutil attach dist/Windapp-*.dmg -nobrowse -mountpoint "$RUNNER_TEMP/image"
          codesign --verify --deep --strict "$RUNNER_TEMP/image/Windapp.app"
          "$RUNNER_TEMP/image/Windapp.app/Contents/MacOS/windapp-gui" self-test

      - uses: actions/upload-artifact@v5
        with:
          name: ${{ runner.os }}
          path: dist/Windapp-*
          if-no-files-found: error

  release:
    needs: package
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v6
        with:
          merge-multiple: true
      - name: Attach the installers and their checksums
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          sha256sum Windapp-* >SHA256SUMS.txt
          gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes Windapp-* SHA256SUMS.txt
