import type { ProjectFacts } from "./facts.js";

type Stack = Pick<ProjectFacts, "framework" | "ui" | "bundler" | "testRunner" | "linter" | "formatter">;
type Signs = Pick<ProjectFacts, "uses" | "configOf" | "has" | "scripts">;

/** Each name with the package that shows it. One that is built on another comes before that one. */
const META_FRAMEWORKS = {
  next: "next",
  nuxt: "nuxt",
  sveltekit: "@sveltejs/kit",
  gatsby: "gatsby",
  "react-router": "@react-router/dev",
  remix: "@remix-run/dev",
  "react-native": "react-native",
  eleventy: "@11ty/eleventy",
} as const;
const UIS = {
  angular: "@angular/core",
  astro: "astro",
  vue: "vue",
  svelte: "svelte",
  solid: "solid-js",
  preact: "preact",
  react: "react",
} as const;
const SERVERS = {
  nest: "@nestjs/core",
  express: "express",
  fastify: "fastify",
  hono: "hono",
  koa: "koa",
} as const;
const OTHER_BUNDLERS = { rsbuild: "@rsbuild/core", parcel: "parcel", webpack: "webpack" } as const;
const TEST_RUNNERS = { vitest: "vitest", jest: "jest", mocha: "mocha", ava: "ava", karma: "karma" } as const;
const LINTERS = { eslint: "eslint", biome: "@biomejs/biome", oxlint: "oxlint" } as const;
const FORMATTERS = {
  prettier: "prettier",
  oxfmt: "oxfmt",
  dprint: "dprint",
  biome: "@biomejs/biome",
} as const;

function firstOf<Name extends string>(
  table: Record<Name, string>,
  isShown: (packageName: string, name: NoInfer<Name>) => boolean,
): Name | undefined {
  return (Object.keys(table) as Name[]).find((name) => isShown(table[name], name));
}

function bundlerOf(framework: Stack["framework"], { uses, configOf, has }: Signs): Stack["bundler"] {
  if (framework === "next" || framework === "angular") return framework;
  if (framework === "nuxt" || framework === "astro") return "vite";
  if (framework === "gatsby" || uses("react-scripts") || uses("@vue/cli-service")) return "webpack";
  // A project may have Vite only for Vitest's sake, and a server may have webpack.
  if (uses("vite") && (configOf("vite") || has("index.html"))) return "vite";
  return framework === "nest" ? undefined : firstOf(OTHER_BUNDLERS, (name) => uses(name));
}

function testRunnerOf({ uses, scripts }: Signs): Stack["testRunner"] {
  const { test = "" } = scripts;
  const listed = firstOf(TEST_RUNNERS, (name) => uses(name) && test.includes(name));
  if (listed) return listed;
  if (/\b(?:node|tsx)\b.* --test\b/.test(test)) return "node";
  if (/\bbun test\b/.test(test)) return "bun";
  return /\b(?:react-scripts|craco|tsdx|dts) test\b/.test(test)
    ? "jest"
    : firstOf(TEST_RUNNERS, (name) => uses(name));
}

/** `lists` tells the folder's own packages, since what a workspace's root lists says nothing of a member's framework. */
export function findStack(signs: Signs, lists: (name: string) => boolean): Stack {
  const isInUse = (packageName: string, tool: string): boolean =>
    signs.uses(packageName) || signs.configOf(tool) !== undefined;
  const meta = firstOf(META_FRAMEWORKS, lists);
  const ui = meta === "nuxt" ? "vue" : firstOf(UIS, lists);
  const framework = meta ?? ui ?? firstOf(SERVERS, lists);
  return {
    framework,
    ui,
    bundler: bundlerOf(framework, signs),
    testRunner: testRunnerOf(signs),
    linter: firstOf(LINTERS, isInUse),
    formatter: firstOf(FORMATTERS, isInUse),
  };
}
