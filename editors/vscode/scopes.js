// For the tests: node scopes.js SCOPE PYTHON.json < SPEC prints each token with its scopes.
"use strict";
const fs = require("node:fs");
const path = require("node:path");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

async function main(scope, python) {
  const files = { "source.python": python };
  for (const grammar of require("./package.json").contributes.grammars)
    files[grammar.scopeName] = path.join(__dirname, grammar.path);
  await oniguruma.loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async (name) => files[name] && JSON.parse(fs.readFileSync(files[name], "utf8")),
  });
  const grammar = await registry.loadGrammar(scope);
  let stack = textmate.INITIAL;
  for (const line of fs.readFileSync(0, "utf8").split("\n")) {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, stack);
    stack = ruleStack;
    for (const { startIndex, endIndex, scopes } of tokens)
      console.log(JSON.stringify([line.slice(startIndex, endIndex).trim(), scopes]));
  }
}

main(...process.argv.slice(2));
