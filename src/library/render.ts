import * as fs from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { isValidElement, type ReactNode } from "react";
import { RecipeError } from "../core/problem.js";
import { userFolder } from "../core/user-folders.js";
import { requestFields, type RunOptions } from "./options.js";
import { type RecipeStore, startRun } from "./store.js";

export type { RecipeStore };

export interface RecipeProps extends RunOptions {
  mode: "plan" | "apply" | "undo" | "destroy";
  /** A path, a built-in's name or an address. With neither this nor children, every recipe in the state. */
  src?: string;
  /** The recipe itself, as JSX. */
  children?: ReactNode;
  /** What the state calls a recipe given as children. Two such recipes in one project need different names. */
  name?: string;
  /** The project's root. By default the folder that holds the state file's `.recipe/`, else the current one. */
  cwd?: string;
  install?: boolean;
}

const commands = { plan: "plan", apply: "run", undo: "undo", destroy: "destroy" } as const;

/** Describes a run to `render`. */
export function Recipe(_props: RecipeProps): ReactNode {
  throw new RecipeError("<Recipe> can only be the element that is passed to render().", {
    hint: "To use a recipe inside another, import its .mdx file.",
  });
}

/** Starts a run. It never touches the terminal or exits, and several can run at once. */
export function render(element: ReactNode, stateFile?: string): RecipeStore {
  if (!isValidElement<RecipeProps>(element) || !Object.hasOwn(commands, element.props.mode ?? "")) {
    throw new TypeError('render() takes <Recipe mode="plan" />, or the mode "apply", "undo" or "destroy".');
  }
  const { mode, src, children, name = "inline", cwd, install = true, env = process.env } = element.props;
  if (src !== undefined && children !== undefined)
    throw new TypeError('<Recipe> takes "src" or children, not both.');
  const statePath = stateFile === undefined ? undefined : resolve(stateFile);
  const besideState =
    statePath && basename(dirname(statePath)) === ".recipe" ? dirname(dirname(statePath)) : ".";
  const isInline = src === undefined && (children !== undefined || element.props.name !== undefined);
  const request = {
    ...requestFields(element.props),
    command: commands[mode],
    recipes: isInline ? [{ id: name, content: children }] : [src ?? []].flat(),
    root: resolve(cwd ?? besideState),
    from: process.cwd(),
    stateFile: statePath,
    install,
    env,
    disk: fs,
    cacheFolder: userFolder("cache", { ...process.env, ...env }),
  };
  return startRun(request, true);
}
