// Drives a server in code mode, over npm's filesystem server: node codemode.mjs BINARY FOLDER
import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { ElicitRequestSchema } from "@modelcontextprotocol/sdk/types.js";

const [binary, root] = process.argv.slice(2);
const env = {
  RILL_SERVE: "mcp", RILL_APPROVE: "files::write_file", PATH: process.env.PATH,
  FILES_ROOT: root, FILES_SERVER: `${process.env.RILLC_TEST_NODE_MODULES}/.bin/mcp-server-filesystem`,
};

// With no answer, the client does not offer to ask its user.
async function connect(answer) {
  const client = new Client({ name: "test", version: "1" }, { capabilities: answer ? { elicitation: {} } : {} });
  if (answer) client.setRequestHandler(ElicitRequestSchema, (request) => ({ action: answer(request.params.message), content: {} }));
  await client.connect(new StdioClientTransport({ command: binary, env }));
  return client;
}

async function run(client, source) {
  const result = await client.callTool({ name: "run", arguments: { source, input: root } });
  return `${result.isError ? "failed" : "gave"} ${result.content[0].text}`;
}

const questions = [];
const asking = await connect((question) => (questions.push(question), question.includes("secret") ? "decline" : "accept"));
const described = (await asking.callTool({ name: "describe", arguments: { query: "read_text_file" } })).content[0].text;
assert.match(described, /files::read_text_file\(path: string, .*\): dict\(content: string\)/);

assert.equal(await run(asking, `files::write_file("{$}/a.txt", "hello")\nfiles::read_text_file("{$}/a.txt").content.upper`), "gave HELLO");
assert.equal(readFileSync(`${root}/a.txt`, "utf8"), "hello");
assert.deepEqual(questions, [`Allow this call?\nfiles::write_file({"content":"hello","path":"${root}/a.txt"})`]);

// No guard catches a no, and neither another spelling nor background work gets round it.
for (const write of [
  `guard { files::write_file("{$root}/b.txt", "secret") } ?? "caught"`,
  `files::tools::write_file("{$root}/b.txt", "secret")`,
  `use<ext:files.tools>.write_file.^call(dict[path: "{$root}/b.txt", content: "secret"])`,
  `1 -> pass<async: true> { files::write_file("{$root}/b.txt", "secret") }`,
]) {
  assert.match(await run(asking, `$ => $root\nfiles::list_directory($root)\n${write}`), /^failed #FORBIDDEN: .*declined\n.*already made:\nfiles::list_directory\(/, write);
}
assert.match(await run(asking, `files::write_file("{$}/b.txt", "x".repeat(2000000))`), /^failed #FORBIDDEN: .*can be shown/);
assert.equal(questions.length, 5);

for (const mistake of [`files::read_text_file("x").contnt`, `files::read_text_file(7)`, `files::read_txt_file("x")`, `files::write_file("x")`]) {
  assert.match(await run(asking, `files::create_directory("{$}/made")\n${mistake}`), /^failed .*not run:\nscript:2:/, mistake);
}

const silent = await connect();
for (const write of [`files::write_file("{$}/b.txt", "x")`, `files::tools::list_directory($)`]) {
  assert.match(await run(silent, `files::create_directory("{$}/made")\n${write}`), /^failed #FORBIDDEN: .*not run.*cannot ask/, write);
}
assert.equal(await run(silent, `files::read_text_file("{$}/a.txt").content`), "gave hello");
assert.deepEqual([existsSync(`${root}/b.txt`), existsSync(`${root}/made`)], [false, false]);
await Promise.all([asking.close(), silent.close()]);
