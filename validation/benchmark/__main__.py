import sys
from pathlib import Path

from .page import main

main(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent.with_name("BENCHMARK.md"))
