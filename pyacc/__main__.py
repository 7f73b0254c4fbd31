import sys

from pyacc._cli.main import main

sys.exit(main())
