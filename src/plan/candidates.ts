import { groupBy, remembered } from "../core/collections.js";
import { isPartOf, type JsonObject, sameJson, toJson } from "../core/json.js";
import { Blocker } from "../core/blocker.js";
import { describePosition, type Position, positionOf } from "../core/problem.js";
import type { Fields, LoadContext } from "../resource/types.js";
import type { ChangedAnswer } from "../recipe/render/inputs.js";
import type { Outline } from "../recipe/render/outline.js";
import type { Declaration, FileDeclaration } from "../recipe/render/tree.js";
import { siblingKey } from "../project/project.js";
import { isNewHere } from "./new-here.js";
import { Ownership } from "./ownership.js";
import type { PlanBuilder } from "./plan-builder.js";

/** A recipe that has been rendered as far as it goes. */
export interface RenderedRecipe {
  id: string;
  instanceOf?: string | undefined;
  outline: Outline;
  changedAnswers?: ChangedAnswer[];
  /** A file beside the one that `at` is in, or a URL. */
  readSource(reference: string, at: Position | undefined): Promise<Buffer>;
}

/** A declaration, ready to be planned. */
export interface Candidate {
  declaration: Declaration;
  recipe: RenderedRecipe;
  step: number;
  position: number;
  /** Every recipe that declares this address, the winner last. */
  recipes: string[];
  props: Fields;
  /** What the state is to keep of the props, and the same as JSON. */
  kept: Fields;
  applied: JsonObject;
  /** Set if it cannot be loaded before something else has been applied. */
  deferredFor?: string;
  /** Set if it waits for a variable. */
  need?: Blocker;
  hasFailed?: boolean;
}

class Deferral {
  constructor(readonly what: string) {}
}

const LOADS_AT_ONCE = 8;

function load(
  builder: PlanBuilder,
  candidate: Candidate,
  declaration: FileDeclaration,
): Promise<void> | void {
  const { definition, props, file, directory, at, address, owner } = declaration;
  const accept = (loaded: Fields): void => {
    candidate.props = loaded;
    candidate.kept = definition.snapshot?.(loaded, owner) ?? loaded;
    candidate.applied = toJson(candidate.kept);
  };
  const refuse = (error: unknown): void => {
    if (error instanceof Blocker) {
      candidate.need = error;
      error.at ??= at;
    }
    if (error instanceof Deferral) candidate.deferredFor = error.what;
    else builder.fail(error, at);
    candidate.hasFailed = !(error instanceof Deferral);
  };
  const context: LoadContext = {
    async readSource(reference) {
      const content = await candidate.recipe.readSource(reference, at);
      builder.project.secrets.evidence.addCopied(address, content);
      return content;
    },
    literalUrls: at?.urls ?? [],
    warn(message, hint) {
      builder.warnings.push({ message, hint, ...positionOf(at) });
    },
    afterApply(what) {
      throw new Deferral(what);
    },
    async staysDeleted() {
      const record = builder.project.state.resources.get(address);
      const claimant = { address, owner, recipes: candidate.recipes, sharedWith: [] };
      if (!record || !new Ownership(builder, claimant, record).keepsDeleted) return false;
      return !(await isNewHere(builder.project, record));
    },
    ...builder.project.context(directory),
  };
  context.conceal = (text) => builder.project.secrets.seal(text, undefined, { address });
  try {
    const path = builder.project.state.resources.get(address)?.movedTo ?? file;
    const loaded = definition.load ? definition.load(context, props, path) : props;
    if (!("then" in loaded && typeof loaded.then === "function")) return accept(loaded as Fields);
    return builder.project.readTimeout
      .limit(`Loading ${address}`, Promise.resolve(loaded))
      .then(accept)
      .catch(refuse);
  } catch (error) {
    refuse(error);
  }
}

async function loadAll(builder: PlanBuilder, candidates: Candidate[]): Promise<void> {
  const queue = candidates.values();
  const work = async (): Promise<void> => {
    for (const candidate of queue) {
      const loading =
        candidate.declaration.kind === "file" ? load(builder, candidate, candidate.declaration) : undefined;
      if (loading) await loading;
    }
  };
  await Promise.all(Array.from({ length: LOADS_AT_ONCE }, work));
}

/** All that it declares, which is more than the state keeps of a file that is the user's. */
function declaredBy({ declaration: { definition, owner }, props, applied }: Candidate): JsonObject {
  const whole = owner && definition.kind === "file" ? definition.snapshot?.(props) : undefined;
  return { ...(whole ? toJson(whole) : applied), file: undefined };
}

/** Equal declarations are one resource. Of different ones, a later step wins, and within a step they are an error. */
function chooseWinner(builder: PlanBuilder, address: string, group: Candidate[]): Candidate {
  const [first] = group as [Candidate];
  if (group.length === 1) return first;
  const writer = builder.project.state.resources.get(address)?.recipes.at(-1);
  const declared = group
    .filter(({ declaration }) => !declaration.reference)
    .sort((a, b) => Number(a.recipe.id === writer) - Number(b.recipe.id === writer));
  let winner = declared[0] ?? first;
  for (const rival of declared.slice(1)) {
    const { at } = rival.declaration;
    const otherAt = describePosition(winner.declaration.at) || "another element";
    const isUnknown = [winner, rival].some((candidate) => candidate.hasFailed || candidate.deferredFor);
    if (isUnknown || sameJson(declaredBy(winner), declaredBy(rival))) continue;
    // Publishers cannot agree with each other, so one that leaves a version open gives way to one that names it.
    if (winner.declaration.upstream !== undefined && rival.declaration.upstream !== undefined) {
      if (isPartOf(declaredBy(rival), declaredBy(winner))) continue;
      if (isPartOf(declaredBy(winner), declaredBy(rival))) {
        winner = rival;
        continue;
      }
    }
    if (rival.recipe === winner.recipe && rival.step === winner.step) {
      const message = `${address} is declared twice in one step, in different ways: at ${otherAt} and ${describePosition(at) || "here"}.`;
      builder.errors.push({
        message,
        ...positionOf(at),
        hint: "Remove one, or put `---` between them so that the later one wins.",
      });
    } else
      builder.warnings.push({
        message: `${address} is also declared at ${otherAt}, in another way. This one wins.`,
        ...positionOf(at),
      });
    winner = rival;
  }
  const recipes = [
    ...new Set(
      [...group.filter(({ recipe }) => recipe !== winner.recipe), winner].map(({ recipe }) => recipe.id),
    ),
  ];
  // It takes the first place, so that it comes before the children of every one of its declarations.
  return { ...winner, recipes, position: first.position };
}

/** One candidate for each address that the recipes declare. */
export async function gatherCandidates(
  builder: PlanBuilder,
  recipes: RenderedRecipe[],
): Promise<Map<string, Candidate>> {
  const all: Candidate[] = [];
  const siblings = new Map<string, Declaration[]>();
  for (const recipe of recipes) {
    for (const item of recipe.outline.items) {
      if (!("declaration" in item)) continue;
      const { declaration, step } = item;
      const { definition, props } = declaration;
      const applied = declaration.kind === "crud" ? toJson(props) : {};
      all.push({
        declaration,
        recipe,
        step,
        position: all.length,
        recipes: [recipe.id],
        props,
        kept: props,
        applied,
      });
      const parent = declaration.kind === "crud" ? declaration.parent?.address : undefined;
      if (!declaration.reference)
        remembered(siblings, siblingKey(definition.type, parent), (): Declaration[] => []).push(declaration);
    }
  }
  builder.project.declared = siblings;
  await loadAll(builder, all);
  const groups = groupBy(all, ({ declaration }) => declaration.address);
  return new Map([...groups].map(([address, group]) => [address, chooseWinner(builder, address, group)]));
}
