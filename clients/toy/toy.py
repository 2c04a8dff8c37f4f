"""A whole front end for a toy language, checked by inhabit. Usage: python3 toy.py FILE"""

import json
import re
import subprocess
import sys
from pathlib import Path
from typing import Any


def parse(words: list[re.Match[str]], line: int) -> dict[str, Any]:
    """Takes `_`, `Type.Name` or `Type.Name(pattern, ...)` from the front of `words`."""
    word = words.pop(0)
    owner, name, bracket = word.groups()
    span = {"line": line, "column": word.start() + 1}
    if not name:
        return {"kind": "any", "span": span}
    args = [parse(words, line)] if bracket else []
    while args and words and words.pop(0)[0] == ",":
        args.append(parse(words, line))
    return {"kind": "constructor", "type": owner, "name": name, "args": args, "span": span}


def show(pattern: dict[str, Any]) -> str:
    if pattern["kind"] != "constructor":
        return "_"
    args = ", ".join(show(arg) for arg in pattern.get("args", []))
    return f"{pattern['type']}.{pattern['name']}" + (f"({args})" if args else "")


path = sys.argv[1]
request: dict[str, Any] = {"keep_going": True, "types": [], "matches": []}
for line, text in enumerate(Path(path).read_text().splitlines(), 1):
    pattern = parse(list(re.finditer(r"(\w+)\.(\w+)(\()?|\S|$", text)), line)
    match text.split():
        case ["data", name]:
            request["types"].append({"kind": "data", "name": name, "constructors": []})
        case ["|", name, *types] if request["types"]:
            fields = [{"type": {"kind": "named", "name": each}} for each in types]
            request["types"][-1]["constructors"].append({"name": name, "fields": fields})
        case ["match", name]:
            scrutinee = {"kind": "named", "name": name}
            request["matches"].append({"scrutinee": scrutinee, "arms": [], "span": pattern["span"]})
        case _ if request["matches"] and show(pattern) == text.strip():  # An arm, if it reads back.
            request["matches"][-1]["arms"].append({"pattern": pattern})
        case [first, *_] if first != "#":
            sys.exit(f"{path}:{line}: syntax error")

command = ["inhabit", "serve", "--stdio"]
answer = json.loads(subprocess.check_output(command, input=json.dumps(request) + "\n", text=True))
for result in answer.get("matches", []):
    notes = [(error, error["message"]) for error in result.get("errors", [])]
    notes += [(result, result["limit"]["message"])] if "limit" in result else []
    notes += [(result, f"missing {show(case['pattern'])}") for case in result["missing"]]
    notes += [(it, f"{it['verdict']} arm") for it in result["arms"] if it["verdict"] != "useful"]
    for subject, message in notes:
        print("{}:{line}:{column}: {}".format(path, message, **subject["location"]["span"]))
sys.exit(f"{path}: {answer['detail']}" if "detail" in answer else int(not answer["ok"]))
