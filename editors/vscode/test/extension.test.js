"use strict";

const assert = require("node:assert/strict");
const Module = require("node:module");
const { test } = require("node:test");

// The editor and its client exist only inside VS Code, so these stand in for them.
const events = [];
const listeners = {};
const settings = { path: "rillc", flags: [] };
const vscode = {
  workspace: {
    isTrusted: false,
    getConfiguration: () => ({ get: (key) => settings[key] }),
    createFileSystemWatcher: () => ({}),
    onDidGrantWorkspaceTrust: (listener) => (listeners.trust = listener),
    onDidChangeConfiguration: () => ({}),
  },
  commands: { registerCommand: (name, listener) => (listeners[name] = listener) },
  window: { showErrorMessage: (message) => events.push(message) },
};

class LanguageClient {
  constructor(_id, _name, server) {
    this.line = [server.command, ...server.args].join(" ");
  }
  async start() {
    assert.match(this.line, /^rillc /);
    this.running = events.push(`start ${this.line}`);
  }
  isRunning() {
    return Boolean(this.running);
  }
  async stop() {
    events.push("stop");
  }
}

const load = Module._load;
Module._load = (name, ...rest) => ({ vscode, "vscode-languageclient/node": { LanguageClient } })[name] ?? load(name, ...rest);

test("the server waits for trust, restarts with new settings, and says why it cannot start", async () => {
  const extension = require("../extension.js");
  await extension.activate({ subscriptions: [] });
  assert.deepEqual(events, []);

  vscode.workspace.isTrusted = true;
  await listeners.trust();
  settings.flags = ["--host=app=./host"];
  await listeners["rill.restart"]();
  settings.path = "missing";
  await listeners["rill.restart"]();
  await extension.deactivate();
  assert.match(events.pop(), /Cannot run "missing lsp"/);
  assert.deepEqual(events, ["start rillc lsp", "stop", "start rillc lsp --host=app=./host", "stop"]);
});
