"""Support notes, some of which hold an email address or a card number."""

import random
import sys

random.seed(1)
words: list[str] = "the customer called about order refund late parcel and asked for a reply by 14 March".split()
for n in range(int(sys.argv[1])):
    note = random.choices(words, k=10)
    if n % 3 == 0:
        note[random.randrange(10)] = f"first.last{random.randrange(900)}@example.com"
    if n % 5 == 0:
        note[random.randrange(10)] = "-".join(f"{random.randrange(10000):04}" for _ in range(4))
    print(f"ticket {n}:", *note)
