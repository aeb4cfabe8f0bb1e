import collections
import json
import sys

totals: collections.Counter[str] = collections.Counter()
for order in map(json.loads, sys.stdin):
    if order["status"] == "paid":
        totals[order["customer"]["region"]] += sum(item["qty"] * item["cents"] for item in order["items"])
for region in sorted(totals):
    print(region, totals[region])
