import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { test } from "node:test";
import { loadWASM, OnigScanner, OnigString } from "vscode-oniguruma";
import { INITIAL, parseRawGrammar, Registry } from "vscode-textmate";

const root = resolve(__dirname, "../../..");
const read = (path: string) => readFileSync(resolve(root, path), "utf8");

/** The letters of editors/test/scopes.txt, by the start of the innermost scope. */
const letters: [string, string][] = [
  ["keyword.control", "k"],
  ["keyword.other", "k"],
  ["entity.name.tag.vertex", "v"],
  ["variable.language.player", "p"],
  ["support.type", "t"],
  ["entity.name.type", "t"],
  ["support.function", "f"],
  ["constant.numeric", "n"],
  ["constant.language", "l"],
  ["comment", "c"],
  ["markup.inserted.result", "r"],
];

const grammarPath = "editors/vscode/syntaxes/costgame.tmLanguage.json";
const registry = new Registry({
  onigLib: loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(
    () => ({
      createOnigScanner: (patterns) => new OnigScanner(patterns),
      createOnigString: (text) => new OnigString(text),
    }),
  ),
  loadGrammar: () => Promise.resolve(parseRawGrammar(read(grammarPath), grammarPath)),
});

/** The text with each character replaced by its letter. */
async function highlight(text: string): Promise<string> {
  const grammar = await registry.loadGrammar("source.costgame");
  assert.ok(grammar);
  let state = INITIAL;
  const lines = text.split("\n").map((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    const runs = tokens.map(({ scopes, startIndex, endIndex }) => {
      const letter = letters.find(([scope]) => scopes.at(-1)?.startsWith(scope))?.[1] ?? ".";
      return letter.repeat(Math.min(endIndex, line.length) - startIndex);
    });
    return runs.join("");
  });
  return lines.join("\n");
}

for (const section of read("editors/test/scopes.txt").split("\n@ ").slice(1)) {
  const path = section.slice(0, section.indexOf("\n"));
  void test(`scopes in ${path}`, async () => {
    const text = read(path);
    const highlighted = await highlight(text);
    const actual = section.replace(/^> (.*)\n= (.*)$/gm, (_, excerpt: string, wanted: string) => {
      const start = text.indexOf(excerpt);
      assert.ok(start >= 0, `${path} lacks: ${excerpt}`);
      const found = wanted.replace(/\S/g, (_, at: number) => highlighted.charAt(start + at));
      return `> ${excerpt}\n= ${found}`;
    });
    assert.equal(actual, section);
  });
}

for (const name of readdirSync(resolve(root, "examples")).filter((n) => n.endsWith(".game"))) {
  void test(`each item of ${name} starts with a keyword`, async () => {
    const text = read(`examples/${name}`);
    const highlighted = await highlight(text);
    const starts = [...text.matchAll(/^[a-z]/gm)].map(({ index }) => highlighted.charAt(index));
    assert.match(starts.join(""), /^k+$/);
  });
}

void test("a missing semicolon does not spoil the next item", async () => {
  assert.equal(await highlight("const n = (1)\nconst m = 2;"), "kkkkk......n.\nkkkkk.....n.");
});
