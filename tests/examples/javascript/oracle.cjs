// Prints what acorn says of some sources, as lines of JSON: [name, source, is a module, verdict].
// The verdict is a list of spans, or the message of an error.
//
//     oracle.cjs corpus pass|fail   the cases of the corpus
//     oracle.cjs npm                each file of npm, as a script and else as a module
//     oracle.cjs mutants COUNT      statements of both, with one token changed or one line end put in

const { execSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");

const acorn = require(process.env.LL1_ACORN);

const NEW_TOKENS = [
  ...Object.keys(acorn.keywordTypes),
  ...String.raw`as async await enum from get let meta of set static target yield constructor arguments
    { } ( ) [ ] . ... ; , < > <= == !== + - * / % ** ++ -- << >>> & | ^ ! ~ && || ?? ? ?. : = += /= **= ??= =>
    x é #x \u0061 \u0069f 0 1 .5 1. 1n 0x 1_ 1e 08 "s" '\x4' ' /x/ /x/gg /(/ // /* */ <!-- --> \ # @`.split(/\s+/),
  ...["`", "`a`", "`a${", "}`", "`\\1`", "${"],
];
const LINE_ENDS = ["\n", "\n", "\r\n", "\u2028", "/*\n*/", "//\n"];

// Some statements are valid only inside a function, a loop or a class.
const SURROUNDINGS = [
  ["", ""],
  ["function f() { for (;;) {\n", "\n} }"],
  ["async function* f() { for (;;) {\n", "\n} }"],
  ["class A extends B { constructor() {\n", "\n} }"],
];

/** A tree, or the message of an error. */
function parse(source, isModule, onToken) {
  const sourceType = isModule ? "module" : "script";
  try {
    return acorn.parse(source, { ecmaVersion: 2022, allowHashBang: true, sourceType, onToken });
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    // These two messages do not say when strict mode is to blame.
    const isOctal = error.message.startsWith("Invalid number") && /^0\d/.test(source.slice(error.pos));
    const isReserved = /^The keyword '(?!enum|await)\w+' is reserved/.test(error.message);
    return error.message + (isOctal || isReserved ? " in strict mode" : "");
  }
}

/** Each node of `tree`, with its parent. */
function nodes(tree) {
  const all = tree.type ? [[tree, null]] : [];
  for (const [node] of all) {
    for (const child of Object.values(node).flat()) {
      if (child instanceof acorn.Node) all.push([child, node]);
    }
  }
  return all;
}

function kind(node, parent) {
  if (/(Statement|Declaration)$/.test(node.type)) {
    // The example has rules of their own for these three.
    const isBody = /Function/.test(parent.type);
    const isLoopHead = /^For/.test(parent.type) && parent.body !== node;
    return isBody || isLoopHead || parent.type === "ExportDefaultDeclaration" ? null : "statement";
  }
  const kinds = { Call: "call", New: "call", Binary: "operator", Logical: "operator", ArrowFunction: "arrow" };
  return kinds[node.type.replace(/Expression$/, "")];
}

/** The kinds and the spans of the nodes to compare, in bytes. */
function spans(tree, source) {
  const offsets = [0];
  for (const character of source) {
    if (character.length === 2) offsets.push(offsets.at(-1));
    offsets.push(offsets.at(-1) + Buffer.byteLength(character));
  }
  const all = nodes(tree).map(([node, parent]) => [kind(node, parent), offsets[node.start], offsets[node.end]]);
  return all.filter(([kind]) => kind);
}

function* corpus(name) {
  const text = fs.readFileSync(path.join(process.env.LL1_CORPUS, "javascript", `${name}.jsonl`), "utf8");
  for (const { file, source } of text.trim().split("\n").map((line) => JSON.parse(line))) {
    const isModule = file.endsWith(".module.js");
    yield [file, source, isModule, parse(source, isModule)];
  }
}

function* npm() {
  const command = fs.realpathSync(execSync("command -v npm", { encoding: "utf8" }).trim());
  const root = path.resolve(command, "../..");
  for (const name of fs.readdirSync(root, { recursive: true }).sort()) {
    const file = path.join(root, name);
    if (!/\.[cm]?js$/.test(name) || !fs.statSync(file).isFile()) continue;
    const source = fs.readFileSync(file, "utf8");
    const script = parse(source, false);
    yield [file, source, false, script];
    if (!script.type) yield [file, source, true, parse(source, true)];
  }
}

let state = Number(process.env.LL1_SEED ?? 1);

/** A seeded number below `count`. */
function below(count) {
  state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
  return Math.floor((state / 2 ** 32) * count);
}

const draw = (list) => list[below(list.length)];

function* mutants(count) {
  // Each kind of statement is drawn as often as any other, or `do` would hardly ever be.
  const byKind = {};
  for (const origin of [npm, () => corpus("pass")]) {
    for (const [, source, isModule, tree] of origin()) {
      for (const [node, parent] of nodes(tree)) {
        const length = node.end - node.start;
        if (kind(node, parent) === "statement" && length > 10 && length < 1000) {
          (byKind[node.type] ??= []).push([source.slice(node.start, node.end), isModule]);
        }
      }
    }
  }
  // Expressions hold most of the syntax.
  const kinds = Object.values(byKind);
  kinds.push(...Array(5).fill([byKind.ExpressionStatement, byKind.VariableDeclaration]).flat());
  for (let made = 0; made < count; ) {
    const [statement, isModule] = draw(draw(kinds));
    for (const [before, after] of SURROUNDINGS) {
      const [source, all] = [before + statement + after, []];
      if (!parse(source, isModule, all).type) continue;
      const tokens = all.filter(({ start }) => start >= before.length && start < source.length - after.length);
      const mutant = mutate(source, tokens);
      const tree = parse(mutant, isModule);
      yield [`mutant ${made++}`, mutant, isModule, tree];
      break;
    }
  }
}

/** `source` with a line end before a token, or a token removed, added, replaced, or swapped with the next. */
function mutate(source, tokens) {
  const text = ({ start, end }) => source.slice(start, end);
  const index = below(tokens.length);
  const [token, next] = tokens.slice(index, index + 2);
  const other = draw([draw(NEW_TOKENS), text(draw(tokens))]);
  const changes = [[[draw(LINE_ENDS), text(token)]], [[]], [[other, text(token)]], [[other]]];
  if (next) changes.push([[text(next), source.slice(token.end, next.start), text(token)], next]);
  const [parts, last = token] = draw(changes);
  // Without blanks, neighbours may run together, which tries the lexer too.
  return [source.slice(0, token.start), ...parts, source.slice(last.end)].join(draw(["", " ", " ", " "]));
}

for (const [name, source, isModule, tree] of { corpus, npm, mutants }[process.argv[2]](process.argv[3])) {
  console.log(JSON.stringify([name, source, isModule, tree.type ? spans(tree, source) : tree]));
}
