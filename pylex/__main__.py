import sys

from pylex._cli.main import main

sys.exit(main())
