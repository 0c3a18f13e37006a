import sys

from windapp.cli.main import main

sys.exit(main())
