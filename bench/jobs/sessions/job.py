import sys

sessions: dict[str, tuple[int, int, int]] = {}
for line in sys.stdin:
    stamp, user, _ = line.split("\t")
    time = int(stamp)
    start, last, views = sessions.get(user, (time, time, 0))
    if time - last > 1800:
        print(user, start, last - start, views)
        start, views = time, 0
    sessions[user] = (start, time, views + 1)
print(len(sessions), "still open")
