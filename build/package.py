"""Freeze the app, wrap it for this system in dist/, and run its self-test. Run by build/dev.py package."""

import argparse
import os
import platform
import runpy
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
RECIPES = ROOT / "build" / "recipes"
DIST = ROOT / "dist"
VERSION = runpy.run_path(str(ROOT / "windapp" / "base" / "version.py"))["__version__"]
# Self-tests run in a folder of this name, because users' folders have such names.
AWKWARD_NAME = "Données de vent"
SELF_TEST_LIMIT_S = 900


@contextmanager
def stage(title: str) -> Iterator[None]:
    print(f"== {title}", flush=True)
    start = time.monotonic()
    yield
    print(f"== {title}: done in {time.monotonic() - start:.0f} s", flush=True)


def call(*command: object, **options: object) -> None:
    # No traceback, which would print the signing passwords among the arguments.
    if status := subprocess.run(list(map(str, command)), **options).returncode:
        sys.exit(f"{command[0]} ended with status {status}.")


def freeze(scratch: Path) -> None:
    # PyInstaller's default work folder is build/, which is source here.
    options = ["--noconfirm", "--log-level=WARN", "--workpath", scratch / "work", "--distpath", DIST]
    call(sys.executable, "-m", "PyInstaller", *options, RECIPES / "windapp.spec", cwd=ROOT)


def write_icon(path: Path) -> None:
    from PIL import Image

    Image.open(ROOT / "resources" / "icon.png").resize((256, 256), Image.Resampling.LANCZOS).save(path)


def linux_archive() -> Path:
    folder = DIST / "windapp"
    (folder / "desktop").mkdir()
    for name in ("windapp.desktop", "windapp-mime.xml"):
        shutil.copy(RECIPES / name, folder / "desktop")
    write_icon(folder / "desktop" / "windapp.png")
    Path(shutil.copy(RECIPES / "add-to-menu.sh", folder)).chmod(0o755)
    credit_system_libraries(folder / "windapp-libraries")
    archive = DIST / f"Windapp-{VERSION}-linux-{platform.machine()}.tar.xz"
    # xz's default level takes minutes that CI cannot spare.
    compressor = "xz --threads=0 --x86 --lzma2=preset=1,dict=16MiB"
    options = [f"--use-compress-program={compressor}", "--owner=0", "--group=0"]
    call("tar", "--create", *options, "--file", archive, "-C", DIST, "windapp")
    return archive


def credit_system_libraries(libraries: Path) -> None:
    """Add to About the notices of the libraries taken from this machine, where dpkg knows them."""
    if not shutil.which("dpkg"):
        return
    names = [f"*/{path.name}" for path in libraries.glob("lib*.so*") if not path.is_symlink()]
    owners = subprocess.run(["dpkg", "--search", *names], capture_output=True, text=True).stdout
    packages = sorted({line.partition(":")[0] for line in owners.splitlines()})
    notices = [Path("/usr/share/doc", package, "copyright") for package in packages]
    text = b"\n\n".join(b"%s\n\n%s" % (n.parent.name.encode(), n.read_bytes()) for n in notices if n.exists())
    if text:
        (libraries / "windapp/_bundled/resources/licences/System libraries.txt").write_bytes(text)


def sign_for_windows(*files: Path) -> None:
    if certificate := os.environ.get("WINDOWS_CERTIFICATE_FILE"):
        kits = Path(os.environ["PROGRAMFILES(X86)"], "Windows Kits", "10", "bin")
        signtool = shutil.which("signtool") or max(kits.glob("*/x64/signtool.exe"))
        key = ["/f", certificate, "/p", os.environ["WINDOWS_CERTIFICATE_PASSWORD"]]
        timestamp = ["/tr", "http://timestamp.digicert.com", "/td", "sha256"]
        call(signtool, "sign", "/fd", "sha256", *key, *timestamp, *files)


def find_makensis() -> str:
    usual_folder = Path(os.environ.get("PROGRAMFILES(X86)", ""), "NSIS")
    found = shutil.which("makensis") or shutil.which("makensis", path=usual_folder)
    return found or sys.exit("The installer is made by NSIS, which is missing: winget install NSIS.NSIS")


def windows_installer(dist: Path, compressor: str = "lzma") -> Path:
    """Wrap the frozen folder in `dist`. NSIS does this on Linux as well."""
    installer = dist / f"Windapp-{VERSION}-windows-x64-setup.exe"
    sign_for_windows(*(dist / "windapp").glob("*.exe"))
    names = {"VERSION": VERSION, "SOURCE": dist / "windapp", "ICON": dist / "icon.ico", "OUTPUT": installer}
    # NSIS for Windows makes only 32-bit installers, which a Wine without its 32-bit half cannot run.
    names |= {"TARGET": "x86-unicode" if os.name == "nt" else "amd64-unicode", "COMPRESSOR": compressor}
    call(
        find_makensis(),
        "-V2",
        *(f"-D{name}={value}" for name, value in names.items()),
        RECIPES / "installer.nsi",
    )
    sign_for_windows(installer)
    return installer


def macos_image(scratch: Path) -> Path:
    image = DIST / f"Windapp-{VERSION}-macos-{platform.machine()}.dmg"
    contents = scratch / "image"
    call("ditto", DIST / "Windapp.app", contents / "Windapp.app")
    (contents / "Applications").symlink_to("/Applications")
    call("hdiutil", "create", "-ov", "-volname", "Windapp", "-format", "ULMO", "-srcfolder", contents, image)
    if identity := os.environ.get("MACOS_SIGNING_IDENTITY"):
        call("codesign", "--timestamp", "--sign", identity, image)
        if apple_id := os.environ.get("APPLE_ID"):
            account = ["--team-id", os.environ["APPLE_TEAM_ID"], "--password", os.environ["APPLE_PASSWORD"]]
            call("xcrun", "notarytool", "submit", image, "--wait", "--apple-id", apple_id, *account)
            call("xcrun", "stapler", "staple", image)
    return image


def copy_away(download: Path, folder: Path) -> Path:
    """Put the app in `folder`, and give its console command."""
    if sys.platform == "darwin":
        call("ditto", DIST / "Windapp.app", folder / "Windapp.app")
        return folder / "Windapp.app" / "Contents" / "MacOS" / "windapp"
    if sys.platform == "win32":
        # Running the installer would replace the builder's own installation.
        return shutil.copytree(DIST / "windapp", folder / "windapp") / "windapp.exe"
    call("tar", "--extract", "--file", download, "-C", folder)
    return folder / "windapp" / "windapp"


def self_test(download: Path, scratch: Path) -> None:
    """Run the frozen app's self-test with no checkout, virtual environment or Python in sight."""
    folder = scratch / AWKWARD_NAME
    folder.mkdir()
    command = [copy_away(download, folder), "self-test"]
    environment = {
        name: value for name, value in os.environ.items() if not name.startswith(("PYTHON", "VIRTUAL_ENV"))
    }
    environment["PATH"] = os.path.expandvars(r"%SystemRoot%\System32") if os.name == "nt" else os.defpath
    environment["WINDAPP_HOME"] = str(folder / "home")
    if sys.platform == "linux" and not environment.keys() & {"DISPLAY", "WAYLAND_DISPLAY"}:
        if xvfb := shutil.which("xvfb-run"):
            command = [xvfb, "--auto-servernum", "--server-args=-screen 0 1366x768x24", *command]
        else:
            environment["QT_QPA_PLATFORM"] = "offscreen"
    call(*command, cwd=folder, env=environment, timeout=SELF_TEST_LIMIT_S)


def wrap(scratch: Path) -> Path:
    if sys.platform == "win32":
        return windows_installer(DIST)
    return macos_image(scratch) if sys.platform == "darwin" else linux_archive()


def main() -> None:
    parser = argparse.ArgumentParser(prog="dev.py package", description=__doc__)
    parser.add_argument("--freeze-only", action="store_true", help="stop when dist/windapp is made")
    freeze_only = parser.parse_args().freeze_only
    if sys.platform == "win32" and not freeze_only:
        find_makensis()
    with tempfile.TemporaryDirectory(prefix="windapp-", ignore_cleanup_errors=True) as name:
        scratch = Path(name)
        with stage("Freezing"):
            freeze(scratch)
            if sys.platform == "win32":
                write_icon(DIST / "icon.ico")
        if freeze_only:
            return
        with stage("Wrapping"):
            download = wrap(scratch)
        with stage("Self-test of the frozen app"):
            self_test(download, scratch)
    print(f"{download}: {download.stat().st_size / 1e6:.0f} MB")


if __name__ == "__main__":
    main()
