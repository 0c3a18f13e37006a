"""Where the frozen programs start."""

import sys

from windapp.cli.main import main

sys.exit(main())
