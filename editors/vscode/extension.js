"use strict";
const { existsSync } = require("node:fs");
const { join } = require("node:path");
const { window, workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client = null;
let restarting = Promise.resolve();

// The project's own comes before one on the PATH, which may even be Free Pascal's pyacc.
function located(program) {
  const folders = program === "pyacc" ? (workspace.workspaceFolders ?? []) : [];
  const places = [".venv/bin/pyacc", ".venv/Scripts/pyacc.exe"];
  return folders.flatMap(({ uri }) => places.map((place) => join(uri.fsPath, place))).find(existsSync) ?? program;
}

async function stop() {
  const old = client;
  client = null;
  if (old?.isRunning()) await old.dispose();
}

async function restart() {
  await stop();
  if (!workspace.isTrusted) return;
  const [program, ...args] = workspace.getConfiguration("pyacc").get("command");
  const command = located(program);
  const documentSelector = ["pylex", "pyacc", "pyacc-book"].flatMap((language) =>
    ["file", "untitled"].map((scheme) => ({ language, scheme })),
  );
  const fileEvents = workspace.createFileSystemWatcher("**/{*.l,*.y,*.g,pyproject.toml}");
  client = new LanguageClient("pyacc", "pyacc", { command, args }, { documentSelector, synchronize: { fileEvents } });
  try {
    await client.start();
  } catch {
    window.showErrorMessage(
      `Cannot start ${command}. Install pylex-pyacc with its extra lsp, or name the program in the setting pyacc.command.`,
    );
  }
}

exports.activate = (context) => {
  const again = () => (restarting = restarting.then(restart, restart));
  context.subscriptions.push(
    workspace.onDidGrantWorkspaceTrust(again),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("pyacc") && again()),
  );
  return again();
};

exports.deactivate = stop;
