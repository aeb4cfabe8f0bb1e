const lines = require("fs").readFileSync(0, "utf8").split("\n").slice(0, -1);
let count = 0;
const out = lines.map((line) => {
  const masked = line.replace(/[\w.]+@[\w.]+\.[a-z]+/g, "<email>").replace(/\d{4}-\d{4}-\d{4}-\d{4}/g, "<card>");
  if (masked !== line) count++;
  return masked;
});
console.log([...out, `${count} masked`].join("\n"));
