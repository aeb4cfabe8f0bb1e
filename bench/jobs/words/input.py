"""Lines of made-up words, a few of them common."""

import random
import sys

random.seed(1)
words: list[str] = ["".join(random.choices("etaoinshrdlu", k=random.randint(2, 9))) for _ in range(30000)]
for _ in range(int(sys.argv[1])):
    print(" ".join(words[int(30000 * random.random() ** 4)] for _ in range(10)).capitalize())
