const { existsSync, readFileSync } = require("node:fs");
const { join } = require("node:path");
const { Script } = require("node:vm");

const folder = join(__dirname, "../dist/cli");
const importModule = (url) => import(url);
const loaded = new Map();

/** Where the build keeps a chunk's bytecode. It fits one version of Node, and any other keeps its own in the user's cache. */
function bytecodeOf(filename) {
  return `${filename}.${process.version}-${process.platform}-${process.arch}.bytecode`;
}

/** Stands in for `require` among the CLI's chunks, which it finds with no search and starts with no parsing. */
function load(name) {
  if (!name.startsWith("./")) return require(name);
  const filename = join(folder, name);
  if (!loaded.has(filename)) {
    const source = `(function(module,exports,require,__filename,__dirname,__importModule){${readFileSync(filename, "utf8")}\n})`;
    const script = existsSync(bytecodeOf(filename))
      ? new Script(source, { filename, cachedData: readFileSync(bytecodeOf(filename)) })
      : require("../dist/cli/bytecode-cache.cjs").scriptFor(source, filename);
    const module = { exports: {}, script };
    loaded.set(filename, module);
    script.runInThisContext()(module, module.exports, load, filename, folder, importModule);
  }
  return loaded.get(filename).exports;
}

module.exports = { load, loaded, bytecodeOf };
