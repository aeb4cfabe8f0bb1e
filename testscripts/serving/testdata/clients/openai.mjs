// Has a whole turn with a tool call with testdata/desk.rill, through npm's openai: node openai.mjs URL TOKEN
import assert from "node:assert/strict";
import OpenAI from "openai";

const [baseURL, apiKey] = process.argv.slice(2);
let requests = 0;
const client = new OpenAI({ baseURL, apiKey, fetch: (...args) => (requests++, fetch(...args)) });
const parameters = { type: "object", properties: { city: { type: "string" } } };
const weather = { name: "weather", description: "", parameters, parse: JSON.parse, function: ({ city }) => `raining in ${city}` };
const asking = (text) => ({
  model: "forecast",
  messages: [{ role: "developer", content: "Be brief." }, { role: "user", content: [{ type: "text", text }] }],
});

for (const stream of [false, true]) {
  const turn = client.chat.completions.runTools({ ...asking("Bergen"), stream, tools: [{ type: "function", function: weather }] });
  assert.equal(await turn.finalContent(), "It is raining in Bergen.");
  assert.deepEqual(turn.messages.map((message) => message.role), ["developer", "user", "assistant", "tool", "assistant"]);
  assert.equal((await turn.totalUsage()).total_tokens, 14);
}

// The client sends a request twice more after a 5xx, unless it is told not to.
for (const [text, status, attempts] of [["fail", 500, 1], ["busy", 503, 3]]) {
  requests = 0;
  await assert.rejects(client.chat.completions.create(asking(text)), { status });
  assert.equal(requests, attempts);
}
