import collections
import csv
import sys

totals: dict[str, list[int]] = collections.defaultdict(lambda: [0, 0])
for date, store, _, quantity, cents, channel in csv.reader(sys.stdin):
    if date != "date" and channel != "refund":
        total = totals[f"{store} {date[:7]}"]
        total[0] += 1
        total[1] += int(quantity) * int(cents)
for key in sorted(totals):
    print(key, *totals[key])
