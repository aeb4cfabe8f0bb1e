import collections
import sys

counts: collections.Counter[str] = collections.Counter()
for line in sys.stdin:
    counts.update(line.lower().split())
for word, count in sorted(counts.items(), key=lambda entry: (-entry[1], entry[0]))[:20]:
    print(word, count)
