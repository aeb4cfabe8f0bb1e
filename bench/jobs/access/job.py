import re
import sys

pattern = re.compile(r'^(\S+) \S+ \S+ \[([^\]]+)\] "(\w+) (\S+) [^"]*" (\d+) (\d+)')
total: int = 0
for part in filter(None, map(pattern.match, sys.stdin)):
    if int(part[5]) >= 500:
        print(part[2], part[1], part[4])
    total += int(part[6])
print(total, "bytes")
