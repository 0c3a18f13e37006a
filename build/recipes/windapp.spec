"""The PyInstaller recipe for every system. build/package.py runs it."""

import os
import re
import sys
from pathlib import Path

from PyInstaller.building.api import COLLECT, EXE, PYZ
from PyInstaller.building.build_main import Analysis
from PyInstaller.config import CONF
from PyInstaller.utils.hooks import copy_metadata

from windapp.base.licences import required_libraries
from windapp.base.version import __version__

RECIPES = Path(CONF["specpath"])
ROOT = RECIPES.parent.parent
ICON = str(ROOT / "resources" / "icon.png")

UNUSED_MODULES = [
    # Tools that are installed beside the app, and that its libraries would use if asked.
    *("_pytest", "pytest", "hypothesis", "mypy", "pydantic.mypy", "setuptools", "pygments"),
    *("rich", "openpyxl", "odf", "tkinter", "curses", "readline", "pydoc_data"),
    *("PIL._avif", "PIL.AvifImagePlugin", "PIL.ImageTk", "PIL.ImageQt"),
    *("pyarrow._flight", "pyarrow.flight", "pyarrow._s3fs", "pyarrow._gcsfs", "pyarrow._azurefs"),
    *("pyarrow.tests", "pyarrow.conftest"),
    *("PySide6.QtNetwork", "PySide6.QtQml", "PySide6.QtQuick", "PySide6.QtUiTools", "PySide6.QtDBus"),
    *("pyqtgraph.opengl", "pyqtgraph.examples", "pyqtgraph.jupyter"),
]
UNUSED_FILES = re.compile(
    "|".join(
        [
            r"Qt6?(Network|Qml|Quick|Pdf|VirtualKeyboard|EglFS|EglFs|WaylandCompositor)",
            r"PySide6/(Qt/)?translations/",
            r"/plugins/(egldeviceintegrations|generic|networkinformation|tls)/",
            r"/plugins/.*q(eglfs|linuxfb|minimal|vkkhrdisplay|vnc|direct2d|gtk3|pdf|tvirtualkeyboard)",
            r"opengl32sw\.dll",
            r"arrow_(python_)?flight|arrow_s3|libarrow_python\w*\.so(\.\d+\.\d+\.\d+)?$",
            r"^pyarrow/(include|includes|src|tests)/|^pyarrow/.*\.(pxd|pxi|pyx|lib|h|cc)$",
            r"^matplotlib/mpl-data/sample_data/",
            r"direct_url\.json$",
            # Part of Windows since version 10.
            r"(?i:(^|/)(ucrtbase|api-ms-win-[^/]*)\.dll$)",
        ]
    )
)
# Python's own needs, and the X11 helpers that desktops often lack. The rest must be the
# system's own: an older libstdc++ or fontconfig would clash with its drivers and settings.
KEPT_LINUX_LIBRARIES = [
    f"lib{name}.so*"
    for name in (
        *("bz2", "crypto", "expat", "ffi", "lzma", "mpdec", "sqlite3", "ssl", "uuid", "zstd"),
        *("xcb-cursor", "xcb-icccm", "xcb-image", "xcb-keysyms", "xcb-render-util", "xcb-shape"),
        *("xcb-util", "xcb-xkb", "xkbcommon", "xkbcommon-x11"),
    )
]


def own_modules() -> list[str]:
    """All of them, since the app loads many by name on first use."""
    paths = (path.relative_to(ROOT).with_suffix("") for path in (ROOT / "windapp").rglob("*.py"))
    return sorted(".".join(path.parts).removesuffix(".__init__") for path in paths)


def data_files() -> list[tuple[str, str]]:
    files = [(str(ROOT / folder), f"windapp/_bundled/{folder}") for folder in ("resources", "docs")]
    # About reads the libraries' licences from their metadata.
    for name in ["windapp", *required_libraries()]:
        files += copy_metadata(name)
    return files


def used(entries: list[tuple[str, str, str]]) -> list[tuple[str, str, str]]:
    return [entry for entry in entries if not UNUSED_FILES.search(Path(entry[0]).as_posix())]


def windows_details(name: str, description: str) -> object:
    from PyInstaller.utils.win32 import versioninfo as info

    numbers = (*map(int, __version__.split(".")[:3]), 0)
    details = {
        "ProductName": "Windapp",
        "ProductVersion": __version__,
        "FileDescription": description,
        "FileVersion": __version__,
        "OriginalFilename": f"{name}.exe",
    }
    table = info.StringTable("040904B0", [info.StringStruct(*pair) for pair in details.items()])
    return info.VSVersionInfo(
        ffi=info.FixedFileInfo(filevers=numbers, prodvers=numbers),
        kids=[info.StringFileInfo([table]), info.VarFileInfo([info.VarStruct("Translation", [1033, 1200])])],
    )


def program(name: str, description: str, console: bool) -> EXE:
    return EXE(
        archive,
        analysis.scripts,
        name=name,
        console=console,
        exclude_binaries=True,
        # The installers delete this folder on upgrade, so its name must be ours alone.
        contents_directory="windapp-libraries",
        icon=None if sys.platform == "linux" else ICON,
        version=windows_details(name, description) if sys.platform == "win32" else None,
        codesign_identity=os.environ.get("MACOS_SIGNING_IDENTITY") or None,
        entitlements_file=str(RECIPES / "entitlements.plist") if sys.platform == "darwin" else None,
    )


def oldest_macos() -> str:
    """The newest system that any installed wheel asks for; on macOS 14, pip prefers wheels that need it."""
    tags = " ".join(library.read_text("WHEEL") or "" for library in required_libraries().values())
    asked = [(int(major), int(minor)) for major, minor in re.findall(r"macosx_(\d+)_(\d+)", tags)]
    # SciPy's binaries need 12.3, which a wheel's tag cannot say.
    major, minor = max((12, 3), *asked)
    return f"{major}.{minor}"


def macos_details() -> dict[str, object]:
    project_type = "app.windapp.project"
    return {
        # PyInstaller would take these from the console command.
        "CFBundleExecutable": "windapp-gui",
        "LSBackgroundOnly": False,
        "NSHighResolutionCapable": True,
        "NSPrincipalClass": "NSApplication",
        "CFBundleVersion": __version__,
        "LSMinimumSystemVersion": oldest_macos(),
        "LSApplicationCategoryType": "public.app-category.productivity",
        "CFBundleDocumentTypes": [
            {
                "CFBundleTypeName": "Windapp project",
                "CFBundleTypeRole": "Editor",
                "LSHandlerRank": "Owner",
                "LSItemContentTypes": [project_type],
            },
            {
                # Loggers use every file ending, so the Dock icon takes any file, and is the default for none.
                "CFBundleTypeName": "Wind record",
                "CFBundleTypeRole": "Viewer",
                "LSHandlerRank": "Alternate",
                "LSItemContentTypes": ["public.data", "public.folder"],
            },
        ],
        "UTExportedTypeDeclarations": [
            {
                "UTTypeIdentifier": project_type,
                "UTTypeDescription": "Windapp project",
                "UTTypeConformsTo": ["public.data", "public.content"],
                "UTTypeTagSpecification": {"public.filename-extension": ["windapp"]},
            }
        ],
    }


analysis = Analysis(
    [str(RECIPES / "entry.py")],
    pathex=[str(ROOT)],
    datas=data_files(),
    hiddenimports=[*own_modules(), "tzdata"],
    excludes=UNUSED_MODULES,
    hooksconfig={"matplotlib": {"backends": ["Agg", "pdf", "svg"]}},
    # It opens its templates as docx/parts/../templates, so that folder must exist.
    module_collection_mode={"docx.parts": "pyz+py"},
)
if sys.platform == "linux":
    analysis.exclude_system_libraries(list_of_exceptions=KEPT_LINUX_LIBRARIES)
archive = PYZ(analysis.pure)

programs = [program("windapp", "Windapp command line", console=True)]
if sys.platform != "linux":
    # Not "Windapp": file names on Windows and macOS ignore case.
    programs.insert(0, program("windapp-gui", "Windapp", console=False))
folder = COLLECT(*programs, used(analysis.binaries), used(analysis.datas), name="windapp")

if sys.platform == "darwin":
    from PyInstaller.building.osx import BUNDLE

    BUNDLE(
        folder,
        name="Windapp.app",
        icon=ICON,
        version=__version__,
        bundle_identifier="app.windapp.Windapp",
        info_plist=macos_details(),
    )
