"""Checks one request of this folder, and prints its verdicts in brief: `python3 check.py synonym`."""

import json
import subprocess
import sys
from pathlib import Path

request = Path(__file__).with_name(f"{sys.argv[1]}.inhabit")
done = subprocess.run(["inhabit", "check", "--json", request], stdout=subprocess.PIPE, check=False)
answer = json.loads(done.stdout)
for match in answer.get("matches") or sys.exit(answer["detail"]):
    print(f"{match['id']}: {match['verdict']}; arms: {', '.join(arm['verdict'] for arm in match['arms'])}")
    for case in match["missing"]:
        print(f"  missing: {case['text']}")
    for lint in match.get("lints", []):
        print(f"  {lint['code']}: {lint['message']}")
