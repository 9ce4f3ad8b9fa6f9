import type { PackageManager } from "../../provider.js";

export type Ui = "angular" | "astro" | "vue" | "svelte" | "solid" | "preact" | "react";
export type Server = "nest" | "express" | "fastify" | "hono" | "koa";
export type MetaFramework =
  "next" | "nuxt" | "sveltekit" | "gatsby" | "react-router" | "remix" | "react-native" | "eleventy";
export type Bundler = "next" | "angular" | "vite" | "webpack" | "rsbuild" | "parcel";

/** Where a tool is configured: a file, or a `key` of the package.json that `file` names. */
export interface ToolConfig {
  file: string;
  key?: string;
}

/** Paths start at the folder that was asked about. */
export interface ProjectFacts {
  framework: MetaFramework | Ui | Server | undefined;
  /** What its components are written for. */
  ui: Ui | undefined;
  /** What builds it for a browser. */
  bundler: Bundler | undefined;
  language: "typescript" | "javascript";
  moduleType: "module" | "commonjs";
  sourceFolder: string;
  /** The module that runs first, or the layout around every page. */
  entry: string | undefined;
  /** The first stylesheet that every page loads. */
  stylesheet: string | undefined;
  testRunner: "vitest" | "jest" | "mocha" | "ava" | "karma" | "node" | "bun" | undefined;
  linter: "eslint" | "biome" | "oxlint" | undefined;
  formatter: "prettier" | "biome" | "oxfmt" | "dprint" | undefined;
  packageManager: PackageManager;
  lockfile: string | undefined;
  /** The version of the running Node, or the one that the project pins if that is lower. */
  node: string;
  /** The root of the workspace that it is, or is a member of. */
  workspaceRoot: string | undefined;
  /** At a workspace's root: the folders of its packages. */
  members: string[];
  gitRoot: string | undefined;
  /** Its package.json, or `{}`. */
  manifest: Record<string, unknown>;
  scripts: Record<string, string>;
  /** The other recipes that have been applied. */
  recipes: string[];
  /** This recipe has been applied before. It is the one fact that its own run changes. */
  isApplied: boolean;
  configOf(tool: string): ToolConfig | undefined;
  /** Of a package that it or its workspace's root lists: the installed version, or else the lowest that is allowed. */
  versionOf(name: string): string | undefined;
  /** Whether such a package is listed, with a version in the range if one is given. */
  uses(name: string, range?: string): boolean;
  /** Whether `node` is in the range. */
  runsOn(range: string): boolean;
  has(path: string): boolean;
  /** The names in a folder, sorted. A folder's name ends with a slash. */
  list(folder: string): string[];
  /** A file's text, with this recipe's edits in it. */
  read(path: string): string | undefined;
}

export type FolderView = Pick<ProjectFacts, "has" | "list" | "read">;
