import re
import sys

email = re.compile(r"[\w.]+@[\w.]+\.[a-z]+")
card = re.compile(r"\d{4}-\d{4}-\d{4}-\d{4}")
count: int = 0
for line in sys.stdin:
    masked = card.sub("<card>", email.sub("<email>", line))
    count += masked != line
    sys.stdout.write(masked)
print(count, "masked")
