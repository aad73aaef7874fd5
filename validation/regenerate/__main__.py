import json

from .series import FILES

for path, generate in FILES.items():
    path.write_text(json.dumps(generate(), indent=1) + "\n", encoding="utf-8")
    print("wrote", path)
