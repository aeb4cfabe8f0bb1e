"""Sales as comma-separated lines, after a header."""

import random
import sys

random.seed(1)
print("date,store,product,quantity,cents,channel")
for n in range(int(sys.argv[1])):
    date = f"2026-{n % 12 + 1:02}-{n % 28 + 1:02}"
    channel = random.choice(["web", "web", "shop", "refund"])
    print(f"{date},store{random.randrange(60)},p-{random.randrange(900)},{random.randint(1, 9)},{random.randint(50, 9000)},{channel}")
