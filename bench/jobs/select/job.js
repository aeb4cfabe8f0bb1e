const lines = require("fs").readFileSync(0, "utf8").split("\n").slice(0, -1);
const out = [];
for (const line of lines) {
  const { id, level, message, request, tags, user = "anonymous" } = JSON.parse(line);
  if (level !== "error" && request.ms < 1000) continue;
  out.push(JSON.stringify({ id, message, route: `${request.method.toUpperCase()} ${request.path}`, tags, user }));
}
console.log([...out, `${out.length} selected`].join("\n"));
