import json
import sys

count: int = 0
for event in map(json.loads, sys.stdin):
    request = event["request"]
    if event["level"] == "error" or request["ms"] >= 1000:
        summary = {
            "id": event["id"], "message": event["message"], "route": f"{request['method'].upper()} {request['path']}",
            "tags": event["tags"], "user": event.get("user", "anonymous"),
        }
        print(json.dumps(summary, separators=(",", ":")))
        count += 1
print(count, "selected")
