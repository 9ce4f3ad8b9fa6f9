import fs from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";

const repeatable = { type: "string", multiple: true };
/** The flags that the library has an option for. */
const FLAGS = {
  input: { ...repeatable, short: "i" },
  only: repeatable,
  skip: repeatable,
  forget: repeatable,
  as: { type: "string" },
  "moved-from": { type: "string" },
  "package-manager": { type: "string" },
  "on-conflict": { type: "string" },
  "allow-remote-delete": { type: "boolean" },
  "no-install": { type: "boolean" },
  check: { type: "boolean" },
  yes: { type: "boolean" },
};
const MODES = { plan: "plan", run: "apply", undo: "undo", destroy: "destroy" };
const EXIT_CODES = { clean: 0, changes: 0, applied: 0, failed: 1, "needs-input": 3, conflict: 3 };

/** Code that reaches its process, or that leaves a type or a module in it for the next command to find. */
const NEEDS_OWN_PROCESS =
  /\bprocess\.|\bconsole\.|\bdefine(?:Resource|File|Process)|^import\b[^"']*["'](?!react["']|mdx-recipe["'])/m;

function recipesIn(folder) {
  return fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory() && entry.name !== "node_modules") return recipesIn(path);
    return entry.isFile() && entry.name.endsWith(".mdx") ? [fs.readFileSync(path, "utf8")] : [];
  });
}

function parse(args) {
  try {
    return parseArgs({ args, options: FLAGS, allowPositionals: true });
  } catch {
    return undefined;
  }
}

/** Undefined where only the CLI knows what the arguments mean, or how to refuse them. */
function translate(args) {
  const parsed = parse(args);
  if (!parsed) return undefined;
  const [command, src, ...strays] = parsed.positionals;
  const { input = [], only, skip, forget, check, "on-conflict": onConflict } = parsed.values;
  const pairs = input.map((pair) => /^([\w-]+)=(.*)$/s.exec(pair)?.slice(1));
  if (strays.length > 0 || pairs.includes(undefined)) return undefined;
  if ((check && command !== "plan") || (src && command === "undo")) return undefined;
  if (![undefined, "keep", "overwrite", "fail"].includes(onConflict)) return undefined;
  const props = {
    mode: MODES[command],
    src,
    inputs: Object.fromEntries(pairs),
    install: !parsed.values["no-install"],
    allowRemoteDelete: parsed.values["allow-remote-delete"],
    as: parsed.values.as,
    movedFrom: parsed.values["moved-from"],
    packageManager: parsed.values["package-manager"],
    onConflict,
    only,
    skip,
    forget,
  };
  return { props, check };
}

/**
 * Carries out a command line through the library, and gives what the CLI gives with `--json`.
 * Undefined, with nothing changed, where the command needs the CLI.
 */
export async function performInProcess({ root, env }, args) {
  const translated = translate(args);
  if (!translated || recipesIn(root).some((text) => NEEDS_OWN_PROCESS.test(text))) return undefined;
  const store = globalThis.sharedLibrary.renderIn(root, env, translated.props);
  const { tree: _tree, progress, ...report } = await store.result;

  // The library waits for a missing value, where the CLI ends and says what to pass.
  if (report.status === "needs-input" && report.needs.length === 0) {
    store.cancel();
    await store.result;
    if (progress) throw new Error("The run asked for a value part-way. Test that with a CliProject.");
    return undefined;
  }
  const code = translated.check && report.status === "changes" ? 2 : EXIT_CODES[report.status];
  const stdout = `${JSON.stringify(report, null, 2)}\n`;
  return { stdout, stderr: "", output: stdout, code, signal: null };
}
