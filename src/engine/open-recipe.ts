import { createElement, type FunctionComponent, type ReactNode } from "react";
import type { CompileCache } from "../compile/cache.js";
import { remembered } from "../core/collections.js";
import { download, isUrl } from "../core/download.js";
import { limits } from "../core/limits.js";
import { type Position, RecipeError } from "../core/problem.js";
import { Inputs } from "../render/inputs.js";
import { Rendering } from "../render/rendering.js";
import { Evaluator } from "../source/evaluate.js";
import { diskSource, locate, type Whereabouts } from "../source/locate.js";
import { ModuleGraph } from "../source/module-graph.js";
import { isTrusted, rememberTrust, type TrustRequest } from "../source/trust.js";
import type { RecipeRecord } from "../state/state.js";
import type { World } from "../world/world.js";
import { NeedsUser, type Operator, type RecipeInput, type Request } from "./request.js";

export interface Opening {
  request: Request;
  operator: Operator;
  world: World;
  cache: CompileCache;
  /** The text of each recipe file that has been read, by its name in messages. */
  texts: Map<string, string>;
}

/** A recipe whose code has been loaded. */
export interface OpenRecipe {
  id: string;
  origin: Omit<RecipeRecord, "answers">;
  rendering: Rendering;
  content: ReactNode;
  graph?: ModuleGraph;
  readSource(reference: string, at: Position | undefined): Promise<Buffer>;
}

/** The source of a recipe that a program rendered from JSX. It cannot be loaded again. */
export const INLINE = "inline";

export function whereabouts({ request, world }: Opening, from = request.from): Whereabouts {
  return {
    from,
    root: world.workspace.root,
    env: request.env,
    signal: request.signal,
    disk: request.recipeDisk ?? request.disk,
  };
}

async function requireTrust(
  { request, operator, world }: Opening,
  graph: ModuleGraph,
  resolved: string,
): Promise<void> {
  const { id } = graph.source;
  const { hash } = graph;
  const known = world.state.recipes.get(id)?.hash;
  const trust: TrustRequest = {
    id,
    resolved,
    hash,
    files: [...graph.modules.values()].map(({ file }) => file),
    hasChanged: known !== undefined && known !== hash,
  };
  if (isTrusted(trust, request.env)) return;
  if (request.trust || (await operator.trust?.(trust))) return rememberTrust(trust, request.env);
  throw new NeedsUser("needs-input", [
    {
      message: `${resolved} ${trust.hasChanged ? "has changed since this project ran it" : "is not trusted yet"} (sha256 ${hash.slice(0, 12)}). A recipe is code, and even a plan runs it.`,
      hint: "Read it, then pass --trust.",
    },
  ]);
}

function sourceReader(
  { world }: Opening,
  readBeside: (reference: string, at: Position | undefined) => Promise<Buffer | undefined>,
): OpenRecipe["readSource"] {
  const reads = new Map<string, Promise<Buffer>>();
  const read: OpenRecipe["readSource"] = async (reference, at) => {
    if (isUrl(reference)) return download(reference, { signal: world.signal });
    const content = await readBeside(reference, at);
    if (content) return content;
    throw new RecipeError(`There is no file "${reference}" beside the recipe.`, {
      hint: "Give a path from the recipe's own folder, or a URL.",
    });
  };
  return (reference, at) =>
    remembered(reads, isUrl(reference) ? reference : `${at?.file}\n${reference}`, () => read(reference, at));
}

function mount({ request, world }: Opening, id: string): Rendering {
  const given = new Map([...(request.sharedInputs ?? []), ...request.inputs]);
  return new Rendering(world, new Inputs(given, world.state.recipes.get(id)?.answers ?? {}, world.secrets));
}

export async function openRecipe(opening: Opening, input: RecipeInput, from?: string): Promise<OpenRecipe> {
  const { request, operator, world, cache, texts } = opening;
  if (typeof input !== "string") {
    const beside = diskSource(input.id, `${request.from}/recipe`, request.from, whereabouts(opening).disk);
    const readSource = sourceReader(opening, (reference) =>
      beside.read(beside.join(beside.entry, reference), limits.downloadBytes),
    );
    return { ...input, origin: { source: INLINE }, rendering: mount(opening, input.id), readSource };
  }
  const source = await world.patience.limit(`Fetching ${input}`, locate(input, whereabouts(opening, from)));
  const locations = new Map<string | undefined, string>();
  const graph = new ModuleGraph(source, {
    cache,
    root: world.workspace.root,
    builtIns: Object.keys(request.host.globals),
    hosted: Object.keys(request.host.modules),
    onRead(file, location, text) {
      locations.set(file, location);
      if (text !== undefined) texts.set(file, text);
      else if (source.isOnDisk) operator.onRead?.(location);
    },
  });
  const { resolved } = source;
  const entry = await (resolved
    ? world.patience.limit(`Fetching ${input}`, graph.loadEntry())
    : graph.loadEntry());
  if (resolved) await requireTrust(opening, graph, resolved);
  request.profile?.enter("evaluate");
  const rendering = mount(opening, source.id);
  const { default: Content } = await new Evaluator(graph, request.host, rendering).run(entry);
  if (typeof Content !== "function")
    throw new RecipeError(`${entry.file} is not a recipe.`, {
      hint: "Give an .mdx file, or a module whose default export is a component.",
    });
  const readSource = sourceReader(opening, (reference, at) => {
    const location = source.join(locations.get(at?.file) ?? source.entry, reference);
    if (source.isOnDisk) operator.onRead?.(location);
    return source.read(location, limits.downloadBytes);
  });
  const origin = { source: source.spec, resolved, hash: resolved && graph.hash };
  return {
    id: source.id,
    origin,
    rendering,
    content: createElement(Content as FunctionComponent),
    graph,
    readSource,
  };
}
