import { EXECUTORS } from "../shared/packages.jsx";
import { NO_TEST } from "../shared/scripts.jsx";
import { hasLostNextLint } from "../shared/versions.js";

/** In the order in which they run. */
const CHECKS = [
  ...["format:check", "prettier:check", "lint", "lint:eslint", "lint:biome", "knip"],
  ...["typecheck", "type-check", "typecheck:all", "check", "build", "test", "test:unit", "test:jest", "test:vitest"],
];
const COREPACK = ["run: npm install --global --force corepack", "run: corepack enable"];
/** With no script to run, a syntax error still fails the workflow. */
const SYNTAX = "run: git ls-files -z '*.js' '*.mjs' '*.cjs' | xargs -0 -r -n 1 node --check";

function pnpmFor(lockfile = "") {
  const [, format = "9"] = /^lockfileVersion: '?(\d+)/.exec(lockfile) ?? [];
  return { 5: 7, 6: 8 }[format] ?? 10;
}

export function setupOf({ packageManager, manifest, lockfile, read }) {
  const ignored = (read(".gitignore") ?? "").split("\n").map((line) => line.trim().replace(/^\//, ""));
  const isLocked = lockfile !== undefined && !ignored.includes(lockfile);
  // Bun's older lockfile is not text.
  const locked = isLocked && packageManager !== "bun" ? read(lockfile) : undefined;
  if (packageManager === "npm") return [isLocked ? "run: npm ci" : "run: npm install"];
  if (packageManager === "bun") return ["uses: oven-sh/setup-bun@v2", `run: bun install${isLocked ? " --frozen-lockfile" : ""}`];
  if (packageManager === "pnpm") {
    // With no `packageManager`, Corepack takes the newest pnpm, which may not read this lockfile.
    const pnpm = manifest.packageManager ? COREPACK : [`run: npm install --global pnpm@${pnpmFor(locked)}`];
    return [...pnpm, `run: pnpm install --${isLocked ? "" : "no-"}frozen-lockfile`];
  }
  const isModern = /^yarn@(?!1\.)/.test(manifest.packageManager ?? "") || /^__metadata:/m.test(locked ?? "");
  if (isModern) return [...COREPACK, `run: yarn install --${isLocked ? "" : "no-"}immutable`];
  return [...COREPACK, `run: yarn install${isLocked ? " --frozen-lockfile" : ""}`];
}

function scriptsToRun(project) {
  const { scripts } = project;
  const browserTests = Object.keys(scripts).filter((name) => /^playwright test$/.test(scripts[name]));
  const isReal = (name) => name in scripts && scripts[name] !== NO_TEST && !(scripts[name] === "next lint" && hasLostNextLint(project));
  // A script such as `run-s lint:*` runs others, which need no step of their own.
  const isPartOf = (other, name) => other !== name && isReal(other) && scripts[other].includes(`${name.split(":")[0]}:*`);
  const named = CHECKS.filter((name) => isReal(name) && !CHECKS.some((other) => isPartOf(other, name)));
  return [...new Set([...named, ...browserTests])];
}

export function checksOf({ all: [root, ...members], packageManager }) {
  const own = scriptsToRun(root);
  const stepsIn = ({ folder, scripts }, names) => {
    const prefix = folder ? `cd ${folder} && ` : "";
    return names.flatMap((name) => [
      ...(scripts[name].includes("playwright test") ? [`run: ${prefix}${EXECUTORS[packageManager]} playwright install --with-deps chromium`] : []),
      `run: ${prefix}${packageManager} run ${name}`,
    ]);
  };
  // A script of the root's is taken to cover the members' scripts of that name.
  const ofMembers = members.flatMap((member) => stepsIn(member, scriptsToRun(member).filter((name) => !own.includes(name))));
  const steps = [...stepsIn(root, own), ...ofMembers];
  return steps.length > 0 ? steps : [SYNTAX];
}
