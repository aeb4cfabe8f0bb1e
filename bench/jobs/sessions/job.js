const lines = require("fs").readFileSync(0, "utf8").split("\n").slice(0, -1);
const open = new Map();
const out = [];
for (const line of lines) {
  const [stamp, user] = line.split("\t");
  const time = Number(stamp);
  const session = open.get(user);
  if (session && time - session.last <= 1800) {
    session.last = time;
    session.views++;
    continue;
  }
  if (session) out.push(`${user} ${session.start} ${session.last - session.start} ${session.views}`);
  open.set(user, { start: time, last: time, views: 1 });
}
console.log([...out, `${open.size} still open`].join("\n"));
