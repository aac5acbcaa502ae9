"""`python -m medium_app` is the `steam-medium` command."""

import sys

from medium_app.cli import main

sys.exit(main())
