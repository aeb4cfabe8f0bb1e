const lines = require("fs").readFileSync(0, "utf8").split("\n").slice(0, -1);
const totals = new Map();
for (const line of lines) {
  const [date, store, , quantity, cents, channel] = line.split(",");
  if (date === "date" || channel === "refund") continue;
  const key = `${store} ${date.slice(0, 7)}`;
  let total = totals.get(key);
  if (!total) totals.set(key, (total = { count: 0, cents: 0 }));
  total.count++;
  total.cents += Number(quantity) * Number(cents);
}
for (const key of [...totals.keys()].sort()) console.log(`${key} ${totals.get(key).count} ${totals.get(key).cents}`);
