"use strict";

const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { test } = require("node:test");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

const grammarFile = path.join(__dirname, "../syntaxes/rill.tmLanguage.json");
const wasm = fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"));
const loading = new textmate.Registry({
  onigLib: oniguruma.loadWASM(wasm).then(() => oniguruma),
  loadGrammar: async () => textmate.parseRawGrammar(fs.readFileSync(grammarFile, "utf8"), grammarFile),
}).loadGrammar("source.rill");

// tokenize gives each token's text and innermost scope, and how many rules are open at the end.
async function tokenize(source) {
  const grammar = await loading;
  const tokens = [];
  let state = textmate.INITIAL;
  for (const line of source.split("\n")) {
    const result = grammar.tokenizeLine(line, state);
    tokens.push(...result.tokens.map((t) => ({ text: line.slice(t.startIndex, t.endIndex), scope: t.scopes.at(-1) })));
    state = result.ruleStack;
  }
  return { tokens, open: state.depth - 1 };
}

// Each case has a script, and the scopes of some of its tokens.
const cases = [
  ["1.5e3 => $n # note", { "1.5e3": "constant.numeric", "=>": "keyword.operator.capture", $n: "variable.other.readwrite", "# note": "comment.line.number-sign" }],
  ["#NOT_FOUND #lower", { "#NOT_FOUND": "constant.other.atom", "#lower": "comment.line.number-sign" }],
  ['"a\\n{{ {$x.len} # b \\d"', { "\\n": "constant.character.escape", "{{": "constant.character.escape", $x: "variable.other.readwrite", len: "variable.other.property", " # b ": "string.quoted.double", "\\d": "invalid.illegal.escape" }],
  ['"{$l -> seq({ $ }) -> .join("; ")} end" 1', { "; ": "string.quoted.double", " end": "string.quoted.double", join: "entity.name.function.member", 1: "constant.numeric" }],
  ['"{f(\\"in\\") # c} out"', { in: "string.quoted.double", "# c": "comment.line.number-sign", " out": "string.quoted.double" }],
  ['"""\nraw \\d "q"\n{$@}"""\n2', { 'raw \\d "q"': "string.quoted.triple", "$@": "variable.language", 2: "constant.numeric" }],
  ['"unclosed\ntrue', { true: "constant.language" }],
  ["---\nname: x\n---\n3", { "name: x": "comment.block.frontmatter", 3: "constant.numeric" }],
  ["|n: number, m| { $n -> log -> return }:result(dict)", { number: "support.type", m: "variable.parameter", log: "entity.name.function", return: "keyword.control", result: "support.type" }],
  ["dict[error: 1].while", { dict: "support.type", error: "variable.other.property", while: "variable.other.property" }],
  ["$x -> app::list(...$y)", { app: "entity.name.namespace", list: "entity.name.function", "...": "keyword.operator.spread" }],
  ["try must(duration(1)) catch 0", { try: "keyword.control", must: "entity.name.function", duration: "entity.name.function", catch: "keyword.control" }],
  ["$x -> use<module:lib.text> -> slice<1:> -> string", { use: "keyword.control.import", "lib.text": "entity.name.namespace", slice: "keyword.control", string: "support.type" }],
];

for (const [source, scopes] of cases) {
  test(JSON.stringify(source), async () => {
    const { tokens, open } = await tokenize(source);
    for (const [text, scope] of Object.entries(scopes)) {
      assert.equal(tokens.find((token) => token.text === text)?.scope, `${scope}.rill`, text);
    }
    assert.equal(open, 0);
  });
}

test("the examples end with nothing open, and have nothing invalid", async () => {
  const examples = path.join(__dirname, "../../../examples");
  const names = fs.readdirSync(examples, { recursive: true }).filter((name) => name.endsWith(".rill"));
  assert.ok(names.length > 0);
  for (const name of names) {
    const { tokens, open } = await tokenize(fs.readFileSync(path.join(examples, name), "utf8"));
    assert.equal(open, 0, name);
    assert.deepEqual(tokens.filter((token) => token.scope.startsWith("invalid")), [], name);
  }
});
