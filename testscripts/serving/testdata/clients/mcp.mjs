// Uses examples/shipping through npm's MCP SDK: node mcp.mjs BINARY, or node mcp.mjs URL TOKEN
import assert from "node:assert/strict";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { StreamableHTTPClientTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";

const [target, token] = process.argv.slice(2);
const client = new Client({ name: "test", version: "1" });
await client.connect(token
  ? new StreamableHTTPClientTransport(new URL(target), { requestInit: { headers: { Authorization: `Bearer ${token}` } } })
  : new StdioClientTransport({ command: target, env: { RILL_SERVE: "mcp" } }));
assert.deepEqual(client.getServerVersion(), { name: "shipping", version: "1.0.0" });

const { tools } = await client.listTools();
assert.deepEqual(tools.map((tool) => tool.name).sort(), ["ask", "quote"]);
const quote = tools.find((tool) => tool.name === "quote");
assert.deepEqual(quote.inputSchema.properties.zone, { type: "string", description: "Where it goes", enum: ["home", "europe", "world"] });
assert.deepEqual(quote.outputSchema.required, ["cents", "days"]);

// The SDK holds the structured result to the output schema.
const priced = await client.callTool({ name: "quote", arguments: { zone: "europe", parcels: [{ kg: 2 }, { kg: 1, fragile: true }] } });
assert.deepEqual(priced.structuredContent, { cents: 2550, days: 4 });

const refused = await client.callTool({ name: "quote", arguments: { zone: "home", parcels: [{ kg: "2" }] } });
assert.equal(refused.isError, true);
assert.match(refused.content[0].text, /parcels\[0\]\.kg/);

const asked = await client.callTool({ name: "ask", arguments: { messages: [{ role: "user", content: "2 kg" }] } });
assert.equal(JSON.parse(asked.content[0].text).length, 3);
await assert.rejects(client.callTool({ name: "price", arguments: {} }));
await client.close();
