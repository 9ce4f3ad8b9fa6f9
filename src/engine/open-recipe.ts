import { createElement, Fragment, type FunctionComponent, type ReactNode } from "react";
import type { CompileCache } from "../recipe/compile/cache.js";
import { remembered } from "../core/collections.js";
import { limits } from "../core/limits.js";
import { type Position, RecipeError } from "../core/problem.js";
import { isUrl } from "../core/urls.js";
import { Inputs, type InputSources } from "../recipe/render/inputs.js";
import { Rendering } from "../recipe/render/rendering.js";
import type { RecipeFiles } from "../recipe/render/scope.js";
import { Evaluator } from "../recipe/source/evaluate.js";
import { listFolder } from "../recipe/source/list-folder.js";
import { diskSource, locate } from "../recipe/source/locate.js";
import { isItemAddress, itemAt } from "../recipe/source/item-address.js";
import type { Source, SourceLookup } from "../recipe/source/source.js";
import { ModuleGraph } from "../recipe/source/module-graph.js";
import { isTrusted, rememberTrust, type TrustRequest } from "../recipe/source/trust.js";
import type { OpenRecipe } from "../plan/goal.js";
import { instanceId, recordsOf } from "../state/recipe-ids.js";
import type { Instance } from "../state/state.js";
import type { Outlook, Project } from "../project/project.js";
import { folded } from "../project/spellings.js";
import type { Decisions } from "./decisions.js";
import type { Operator } from "./operator.js";
import { NeedsUser, type RecipeInput, type Request } from "./request.js";

export interface RunContext {
  request: Request;
  operator: Operator;
  project: Project;
  cache: CompileCache;
  /** The text of each recipe file that has been read, by its name in messages. */
  texts: Map<string, string>;
  /** The recorded recipes that have been loaded, by their source. */
  loaded: Map<string, Promise<LoadedRecipe>>;
  /** Where each recipe was found. It is fetched once, however often the user changes an answer. */
  sources: Map<string, Promise<Source>>;
  decisions: Decisions;
}

export interface Opening extends Partial<Pick<InputSources, "given" | "asksForInstance" | "asker">> {
  outlook?: Outlook | undefined;
  instance?: Instance | undefined;
}

/** A recipe whose files have been read and compiled. Its code runs anew for each instance. */
export interface LoadedRecipe extends Pick<OpenRecipe, "id" | "origin"> {
  open(opening?: Opening): Promise<OpenRecipe>;
}

/** The source of a recipe that a program rendered from JSX. It cannot be loaded again. */
export const INLINE = "inline";

export function sourceLookup({ request, project }: RunContext, from = request.from): SourceLookup {
  return {
    from,
    root: project.files.root,
    env: request.env,
    signal: request.signal,
    disk: request.recipeDisk ?? request.disk,
    knownAs(id) {
      const ids = [...project.state.recipes].map(([key, { instance }]) => instance?.of ?? key);
      const other = ids.includes(id) ? undefined : ids.find((known) => folded(known) === folded(id));
      return other !== undefined && project.files.ignoresCase ? other : id;
    },
  };
}

async function requireTrust(
  { request, operator, project }: RunContext,
  graph: ModuleGraph,
  resolved: string,
): Promise<void> {
  const { id } = graph.source;
  const { hash } = graph;
  const known = recordsOf(project.state, id).flatMap(([, record]) => record.hash ?? []);
  const trust: TrustRequest = {
    id,
    resolved,
    hash,
    files: [...graph.modules.values()].map(({ file }) => file),
    hasChanged: known.length > 0 && !known.includes(hash),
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
  { project, request: { env } }: RunContext,
  readBeside: (reference: string, at: Position | undefined) => Promise<Buffer | undefined>,
): OpenRecipe["readSource"] {
  const reads = new Map<string, Promise<Buffer>>();
  const read: OpenRecipe["readSource"] = async (reference, at) => {
    if (isUrl(reference))
      return (await import("../core/download.js")).download(reference, { signal: project.signal, env });
    const content = await readBeside(reference, at);
    if (content) return content;
    throw new RecipeError(`There is no file "${reference}" beside the recipe.`, {
      hint: "Give a path from the recipe's own folder, or a URL.",
    });
  };
  return (reference, at) =>
    remembered(reads, isUrl(reference) ? reference : `${at?.file}\n${reference}`, () => read(reference, at));
}

export function givenInputs({ sharedInputs = new Map(), inputs }: Request): Map<string, unknown> {
  return new Map([...sharedInputs, ...inputs]);
}

function loaded(
  { request, project, decisions }: RunContext,
  recipe: Omit<OpenRecipe, "rendering" | "content">,
  listBeside: RecipeFiles["listFolder"],
  contentFor: (rendering: Rendering) => Promise<ReactNode>,
): LoadedRecipe {
  return {
    ...recipe,
    async open({ instance, given = givenInputs(request), asksForInstance, asker, outlook } = {}) {
      const id = instance ? instanceId(instance) : recipe.id;
      const saved = project.state.recipes.get(id)?.answers ?? {};
      const sources: InputSources = {
        given,
        saved,
        instance: instance?.name,
        asksForInstance,
        asker: asker ?? id,
        isReopened: (input) => decisions.answers.isReopened(input),
      };
      const beside = { listFolder: listBeside, readSource: recipe.readSource };
      const rendering = new Rendering(project, id, new Inputs(sources, project.secrets), beside, outlook);
      const origin = { ...recipe.origin, instance };
      return { ...recipe, id, origin, rendering, content: await contentFor(rendering) };
    },
  };
}

/** A recipe that is an element already, and has no files of its own. What lies beside it is in `folder`. */
function loadElement(
  context: RunContext,
  { id, source, folder }: { id: string; source: string; folder: string },
  content: ReactNode,
): LoadedRecipe {
  const beside = diskSource(id, `${folder}/recipe`, folder, sourceLookup(context).disk);
  const readSource = sourceReader(context, (reference) =>
    beside.read(beside.join(beside.entry, reference), limits.downloadBytes),
  );
  return loaded(
    context,
    { id, origin: { source }, readSource },
    (reference) => listFolder(beside, beside.entry, reference, () => {}),
    async () => content,
  );
}

/** `shadcn:button` stands for a recipe with one `<Shadcn>`. No code comes from outside, so it needs no trust. */
function loadItem(context: RunContext, spec: string, from: string | undefined): LoadedRecipe {
  const { id, source, item } = itemAt(spec, sourceLookup(context, from));
  const Shadcn = context.request.host.globals["Shadcn"] as FunctionComponent<{ item: string }>;
  const content = createElement(Fragment, {}, createElement("h1", {}, id), createElement(Shadcn, { item }));
  return loadElement(context, { id, source, folder: context.project.files.root }, content);
}

export async function loadRecipe(
  context: RunContext,
  input: RecipeInput,
  from?: string,
): Promise<LoadedRecipe> {
  const { request, operator, project, cache, texts } = context;
  if (typeof input !== "string")
    return loadElement(context, { id: input.id, source: INLINE, folder: request.from }, input.content);
  if (isItemAddress(input)) return loadItem(context, input, from);
  const source = await project.readTimeout.limit(
    `Fetching ${input}`,
    remembered(context.sources, `${from}\n${input}`, () => locate(input, sourceLookup(context, from))),
  );
  const locations = new Map<string | undefined, string>();
  const graph = new ModuleGraph(source, {
    cache,
    root: project.files.root,
    builtIns: Object.keys(request.host.globals),
    hosted: Object.keys(request.host.modules),
    onRead(file, location, text) {
      locations.set(file, location);
      if (text !== undefined) project.secrets.evidence.addSource(file, text);
      if (text !== undefined) texts.set(file, text);
      else if (source.isOnDisk) operator.onRead?.(location);
    },
  });
  const { resolved } = source;
  const entry = await (resolved
    ? project.readTimeout.limit(`Fetching ${input}`, graph.loadEntry())
    : graph.loadEntry());
  if (resolved) await requireTrust(context, graph, resolved);
  const readSource = sourceReader(context, (reference, at) => {
    const location = source.join(locations.get(at?.file) ?? source.entry, reference);
    if (source.isOnDisk) operator.onRead?.(location);
    return source.read(location, limits.downloadBytes);
  });
  const listBeside: RecipeFiles["listFolder"] = (reference, at) =>
    listFolder(source, locations.get(at?.file) ?? source.entry, reference, (folder) =>
      operator.onRead?.(folder),
    );
  const origin = { source: source.spec, resolved, hash: resolved && graph.hash };
  return loaded(context, { id: source.id, origin, graph, readSource }, listBeside, async (rendering) => {
    request.profile?.enter("evaluate");
    const { default: Content } = await new Evaluator(graph, request.host, rendering).run(entry);
    if (typeof Content === "function") return createElement(Content as FunctionComponent);
    throw new RecipeError(`${entry.file} is not a recipe.`, {
      hint: "Give an .mdx file, or a module whose default export is a component.",
    });
  });
}
