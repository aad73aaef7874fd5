import sys
from pathlib import Path

from .page import main

raise SystemExit(main(*map(Path, sys.argv[1:2])))
