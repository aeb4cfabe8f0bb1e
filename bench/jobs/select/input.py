"""A service's requests as JSON Lines."""

import json
import random
import sys

random.seed(1)
for n in range(int(sys.argv[1])):
    event: dict[str, object] = {
        "id": n, "level": random.choice(["debug", "info", "info", "warn", "error"]),
        "request": {"method": random.choice(["get", "post"]), "path": f"/items/{random.randrange(5000)}", "ms": random.randrange(1200)},
        "tags": random.sample(["eu", "us", "beta", "mobile", "cached"], random.randint(1, 3)),
        "message": 'the client said "retry"' if n % 7 == 0 else "request served",
    }
    if n % 4:
        event["user"] = f"user{random.randrange(9000)}"
    print(json.dumps(event))
