"use strict";

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;
// Restarts wait for each other, so that two servers never run.
let restarts = Promise.resolve();

async function stop() {
  const running = client;
  client = undefined;
  if (running?.isRunning()) {
    await running.stop();
  }
}

async function start(watcher) {
  if (!vscode.workspace.isTrusted) {
    return;
  }
  const settings = vscode.workspace.getConfiguration("rill");
  const command = settings.get("path");
  client = new LanguageClient(
    "rill",
    "rill",
    { command, args: ["lsp", ...settings.get("flags")] },
    {
      documentSelector: ["file", "untitled"].map((scheme) => ({ scheme, language: "rill" })),
      synchronize: { fileEvents: watcher },
    },
  );
  try {
    await client.start();
  } catch {
    vscode.window.showErrorMessage(`Cannot run "${command} lsp". Install rillc, or give its path in the setting rill.path.`);
  }
}

function activate(context) {
  const watcher = vscode.workspace.createFileSystemWatcher("**/{*.rill,*.go,rill-config.json,.rill-check.json}");
  const restart = () => (restarts = restarts.then(stop).catch(console.error).then(() => start(watcher)));
  context.subscriptions.push(
    watcher,
    vscode.commands.registerCommand("rill.restart", restart),
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("rill.path") || change.affectsConfiguration("rill.flags")) {
        restart();
      }
    }),
  );
  return restart();
}

module.exports = { activate, deactivate: () => restarts.then(stop) };
