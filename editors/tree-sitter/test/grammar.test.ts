import assert from "node:assert/strict";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { LIBRARY, path, QUERIES, run } from "../tools.js";

const root = path("../..");
const read = (file: string) => readFileSync(join(root, file), "utf8");
const filesIn = (folder: string, extension: string) =>
  readdirSync(join(root, folder), { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(extension))
    .map((name) => join(folder, name));

const treeSitter = (command: string, ...args: string[]) =>
  run("tree-sitter", [command, "--lib-path", LIBRARY, "--lang-name", "costgame", ...args], root);

/** Writes a file that tree-sitter can be given. */
function scratch(name: string, text: string): string {
  mkdirSync(path("out/scratch"), { recursive: true });
  writeFileSync(path("out/scratch", name), text);
  return path("out/scratch", name);
}

/** A line for each of the files that has an error node or lacks a token. */
function errors(files: string[]): string {
  try {
    return treeSitter("parse", "--quiet", ...files);
  } catch (failure) {
    return `${String(failure)}\n${String((failure as { stdout: unknown }).stdout)}`;
  }
}

/** The letters of editors/test/scopes.txt, by the start of the capture's name. */
const letters: [string, string][] = [
  ["keyword", "k"],
  ["constructor", "v"],
  ["module", "p"],
  ["type", "t"],
  ["function.builtin", "f"],
  ["number", "n"],
  ["boolean", "l"],
  ["constant.builtin", "l"],
  ["comment.documentation", "r"],
  ["comment", "c"],
];

/** A letter for each character of a file. No character may be captured twice. */
function highlight(file: string): string {
  const lines = read(file).split("\n");
  const offset = (row: string, byte: string) =>
    lines.slice(0, Number(row)).reduce((sum, line) => sum + line.length + 1, 0) +
    Buffer.from(lines[Number(row)]).toString("utf8", 0, Number(byte)).length;
  const found = Array<string>(read(file).length).fill("");
  const output = treeSitter("query", "--captures", join(QUERIES.neovim, "highlights.scm"), file);
  const captures = output.matchAll(/- ([\w.]+), start: \((\d+), (\d+)\), end: \((\d+), (\d+)\)/g);
  for (const [line, capture, startRow, startByte, endRow, endByte] of captures) {
    const [start, end] = [offset(startRow, startByte), offset(endRow, endByte)];
    assert.equal(found.slice(start, end).join(""), "", `${file} has another ${line}`);
    found.fill(letters.find(([name]) => capture.startsWith(name))?.[1] ?? ".", start, end);
  }
  return found.map((letter) => letter || ".").join("");
}

for (const folder of ["examples", "tests/conformance", "editors/test"]) {
  void test(`the games in ${folder} parse`, () => {
    const files = filesIn(folder, ".game");
    assert.notEqual(files.length, 0);
    assert.equal(errors(files), "");
  });
}

void test("the games in the manual parse", () => {
  const files = ["README.md", ...filesIn("docs", ".md")].flatMap((page) =>
    [...read(page).matchAll(/^```game(?! error| fragment).*\n([^]*?)^```/gm)].map(
      ([, text], index) => scratch(`${page.replace(/\W/g, "-")}-${String(index)}.game`, text),
    ),
  );
  assert.notEqual(files.length, 0);
  assert.equal(errors(files), "");
});

void test("a contextual keyword may stand wherever a name may", () => {
  const contextual = read("grammar/game.pest").split("only where a rule asks for them")[1];
  const template = `
    const X = X(X) + X { X = X }.X[X] with { X[X].X = X } implies X;
    type X = X; type X = array[X] of set of X..X; enum X { X, X } record X { X: X }
    fn X(X: X) { let X = X; X } players X, X;
    arena { start X, X; X X(X: X) color X -> X(X) for X in X let X = X if X, X; X X -> X; }
    cost X { X -> X if X: X; } pair X { request X, X except X; response X(X); cost X; }
    recurring X: X, X; policy X { memory X: X = X; X(X) -> X: X = X, X = X; X -> X; }
    objective X: cost streett of X, X using X assuming X, X(X) avoid X, X if X;
    objective X: reach X, X, assuming X, avoid X; expect X under X: X wins from X, X;
    const X: X = {X if X, X for X in X}; monitor X { memory X: X = X; X -> X: X = X; }
    arena { stop X, X(X) if X except X; stop X -> X; stop X(X: X) -> X; } policy X { ties X; }
    objective X: cost streett of X within X, X within 1 let X = X assuming X for X in X avoid X;
    objective X: cost streett of X, avoid X; objective X: cost streett of X, using X;
    objective X: cost streett of X, avoid within 1;
    expect X: bound of X == X for X in X;`;
  const files = [...contextual.matchAll(/^kw_(\w+)/gm)].map(([, word]) =>
    scratch(`${word}.game`, template.replaceAll("X", word)),
  );
  assert.notEqual(files.length, 0);
  assert.equal(errors(files), "");
});

void test("broken games do not parse", () => {
  for (const text of ["const n = 1", "arena { player0 a; }", "objective o: strict;"]) {
    assert.match(errors([scratch("broken.game", text)]), /ERROR|MISSING/);
  }
});

void test("the keywords are those of grammar/game.pest", () => {
  const words = (text: string, pattern: RegExp) =>
    [...new Set([...text.matchAll(pattern)].map(([, word]) => word))].sort();
  const generated = readFileSync(path("out/parser/src/grammar.json"), "utf8");
  assert.deepEqual(
    words(generated, /"type": "STRING",\s*"value": "([a-z]+)"/g),
    words(read("grammar/game.pest"), /^kw_(\w+)/gm),
  );
});

for (const section of read("editors/test/scopes.txt").split("\n@ ").slice(1)) {
  const file = section.slice(0, section.indexOf("\n"));
  void test(`scopes in ${file}`, () => {
    const [text, highlighted] = [read(file), highlight(file)];
    const actual = section.replace(/^> (.*)\n= (.*)$/gm, (_, excerpt: string, wanted: string) => {
      const start = text.indexOf(excerpt);
      assert.ok(start >= 0, `${file} lacks: ${excerpt}`);
      const found = wanted.replace(/\S/g, (_, at: number) => highlighted.charAt(start + at));
      return `> ${excerpt}\n= ${found}`;
    });
    assert.equal(actual, section);
  });
}

for (const [editor, folder] of Object.entries(QUERIES)) {
  void test(`each query for ${editor} fits the grammar and captures something`, () => {
    for (const query of readdirSync(folder).filter((name) => name.endsWith(".scm"))) {
      assert.match(treeSitter("query", join(folder, query), "editors/test/layout.game"), /capture/);
    }
  });
}
