"""Where the frozen programs start."""

import os
import sys
from contextlib import suppress

from windapp.base.paths import user_folder
from windapp.cli.main import main

# PyInstaller gives matplotlib a new folder at each start, so it would list the system's fonts each time.
with suppress(OSError):
    os.environ["MPLCONFIGDIR"] = str(user_folder("matplotlib"))

sys.exit(main())
