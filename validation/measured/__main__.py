import sys
from pathlib import Path

from .page import main

main(Path(sys.argv[1]))
