"""Page views in order of time: seconds, user and page, between tabs."""

import random
import sys

random.seed(1)
now: int = 1_770_000_000
for _ in range(int(sys.argv[1])):
    now += random.randrange(2)
    print(now, f"user{int(20000 * random.random() ** 5)}", f"/page/{random.randrange(200)}", sep="\t")
