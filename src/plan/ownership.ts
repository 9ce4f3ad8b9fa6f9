import { declares } from "../core/names.js";
import { sha256 } from "../core/hash.js";
import { sortKeys } from "../core/json.js";
import { privately } from "../core/secrets.js";
import { type Claim, type Owner, type Verdict, WHOLE_FILE } from "../edit/claim.js";
import type { Resolution } from "../resource/types.js";
import type { ResourceRecord } from "../state/state.js";
import type { PlanBuilder } from "./plan-builder.js";

type Situation = "absent" | "foundFirst" | "userChanged" | "userDeleted" | "recipeChanged" | "bothChanged";

/** Whose value wins. Where both sides changed a value, a merge is tried before it is called a conflict. */
const TABLE: Record<Situation, Record<Owner, "write" | "keep" | "conflict">> = {
  absent: { recipe: "write", shared: "write", user: "write" },
  foundFirst: { recipe: "write", shared: "conflict", user: "keep" },
  userChanged: { recipe: "write", shared: "keep", user: "keep" },
  userDeleted: { recipe: "write", shared: "write", user: "keep" },
  recipeChanged: { recipe: "write", shared: "write", user: "keep" },
  bothChanged: { recipe: "write", shared: "conflict", user: "keep" },
};

/** A resource as the running recipes declare it. */
export interface Claimant {
  address: string;
  owner: Owner | undefined;
  /** The recipes that declare it in this run. */
  recipes: string[];
  /** The recipes outside this run that declare it too. */
  sharedWith: string[];
  /** The recorded value came from the same place as this one, so the other recipes only have an older version. */
  isSameUpstream?: boolean;
  /** Its file is not in git, and it has never been applied on this machine. So what is missing was not deleted. */
  isNewHere?: boolean;
}

/** A claim, with what the planner has found out about it. */
export interface Case extends Claim {
  /** The resource did not ask for anything in this place last time. */
  isNewTarget?: boolean;
  /** The other recipes that wrote what was found. */
  writtenBy?: string[] | undefined;
  /** What is in the way, where the usual words do not fit. */
  reason?: string;
}

export interface Ruling {
  verdict: Verdict;
  note?: string;
  /** It is open until the user has chosen. Meanwhile the plan shows what overwriting would do. */
  conflict?: { reason: string; markers: boolean; isSettled: boolean };
  replacesYours?: boolean;
}

/** Rules on the values of one resource, and collects the "keeps" that its record is to hold. */
export class Ownership {
  /** One of the declaring recipes has applied it before. */
  readonly isApplied: boolean;
  private holdsRecord = false;
  private readonly keeps = new Set<string>();
  private readonly resolution: Resolution | undefined;

  constructor(
    private readonly builder: PlanBuilder,
    private readonly claimant: Claimant,
    private readonly record: ResourceRecord | undefined,
  ) {
    this.isApplied = claimant.recipes.some((recipe) => record?.recipes.includes(recipe));
    this.resolution = builder.options.resolutionFor(claimant.address);
  }

  /** It has been handed over to the user, and the recipe changes it no more. */
  private get isHandedOver(): boolean {
    return this.claimant.owner === "user" && this.isApplied;
  }

  /** Whether a value that is missing would stay so, whatever the recipe's is. */
  get keepsDeleted(): boolean {
    if (!this.isApplied || this.claimant.isNewHere) return false;
    const isKept = this.record?.kept !== undefined && this.resolution !== "overwrite";
    return this.isHandedOver || isKept || this.resolution === "keep";
  }

  /** An earlier value stays, and the record must go on describing that one. */
  holdRecord(): void {
    this.holdsRecord = true;
  }

  /** The record to keep, with what has been ruled. `hasWritten` is set if the run changes the resource. */
  recordFor(wanted: ResourceRecord, hasWritten: boolean): ResourceRecord {
    const { record, claimant } = this;
    // The keeps of other recipes' runs are not this one's to end.
    const hasOthers = claimant.sharedWith.length > 0 && this.resolution !== "overwrite";
    const earlier = hasOthers ? record?.kept : undefined;
    const kept =
      earlier || this.keeps.size > 0 ? [...new Set([...(earlier ?? []), ...this.keeps])].sort() : undefined;
    if (!kept && claimant.owner !== "user" && !this.holdsRecord) return wanted;
    const seen = hasWritten || !record?.seen ? privately(true) : record.seen;
    const marks = { kept, seen: wanted.file === undefined ? undefined : seen };
    if (!record || !this.holdsRecord) return { ...wanted, ...marks };
    const newcomers = wanted.recipes.filter((recipe) => !record.recipes.includes(recipe));
    const recipes = [...newcomers, ...record.recipes.filter((recipe) => wanted.recipes.includes(recipe))];
    return { ...record, recipes, ...marks };
  }

  rule(given: Case): Ruling {
    if (given.found === "same") return { verdict: "write" };
    const isContested = this.isContested(given);
    const claim =
      isContested && given.found !== "other" ? { ...given, writtenBy: this.claimant.sharedWith } : given;
    const situation = isContested ? "foundFirst" : this.situationOf(claim);
    const ruling = this.decide(claim, situation, isContested);
    if (isContested && ruling.verdict === "keep") this.holdRecord();
    return ruling;
  }

  /** Another recipe declares the same address, and the file holds that one's value. */
  private isContested({ found, isNewValue }: Case): boolean {
    const { sharedWith, isSameUpstream } = this.claimant;
    return sharedWith.length > 0 && !isSameUpstream && isNewValue === true && found !== "nothing";
  }

  private situationOf({ found, isEmpty, isNewValue, isNewTarget }: Case): Situation {
    const { record, isApplied } = this;
    if (isNewTarget && this.isHandedOver) return "recipeChanged";
    if (found === "nothing")
      return isApplied && !isNewTarget && !this.claimant.isNewHere ? "userDeleted" : "absent";
    if (found === "own" || found === "earlier") return "recipeChanged";
    if (!record || isNewTarget) return isEmpty ? "absent" : "foundFirst";
    return isNewValue ? "bothChanged" : "userChanged";
  }

  private decide(claim: Case, situation: Situation, isContested: boolean): Ruling {
    const { resolution } = this;
    const owner = this.claimant.owner ?? claim.usualOwner ?? "recipe";
    const outcome = TABLE[situation][owner];
    const isYours = claim.found === "other" || (claim.found === "earlier" && !isContested);
    const write: Ruling = {
      verdict: "write",
      replacesYours: isYours && situation !== "absent" && !claim.writtenBy,
    };
    const reason = (): string => reasonFor(claim, situation);
    const stays = (): string =>
      `${reason()}, so it stays ${claim.found === "nothing" && !claim.reason ? "deleted" : "as it is"}`;
    if (situation === "absent") return write;
    if (owner === "user") return { verdict: "keep", note: stays() };

    const isKept =
      (isContested || !claim.isNewValue || !claim.isPrivate) &&
      this.record?.kept?.includes(this.markOf(claim));
    if (isKept) return resolution === "overwrite" ? write : this.keep(claim, lastingReason(claim));
    if (outcome === "keep") return { verdict: "leave", note: stays() };
    if (outcome === "write") {
      const isUsersDoing = situation !== "foundFirst" && situation !== "recipeChanged" && !claim.writtenBy;
      return isUsersDoing && resolution === "keep" ? this.keep(claim, reason()) : write;
    }
    const canMerge = situation === "bothChanged" && claim.mergesCleanly !== undefined;
    if (canMerge && claim.mergesCleanly?.()) return { verdict: "merge", note: "merged with your changes" };
    if (resolution === "keep") return this.keep(claim, reason());
    const conflict = { reason: reason(), markers: canMerge, isSettled: resolution !== undefined };
    return resolution === "markers" && canMerge ? { verdict: "markers", conflict } : { ...write, conflict };
  }

  private keep(claim: Claim, reason: string): Ruling {
    this.keeps.add(this.markOf(claim));
    return { verdict: "keep", note: `kept as it is: ${reason}` };
  }

  /** It names the recipe's value too, so that a keep ends when that changes. */
  private markOf({ target, value, isPrivate }: Claim): string {
    const text = JSON.stringify([target, isPrivate ? null : sortKeys(value)]);
    const { address } = this.claimant;
    return sha256(this.builder.project.secrets.seal(text, undefined, { address })).slice(0, 12);
  }
}

function lastingReason({ name }: Claim): string {
  return `you chose ${name ? `that for ${name}` : "that"}, and --on-conflict overwrite ends it`;
}

function reasonFor(
  { name = "it", target, value, writtenBy, mergesCleanly, mustBeAbsent, reason }: Case,
  situation: Situation,
): string {
  if (reason) return reason;
  const isFile = target === WHOLE_FILE;
  const isUnwanted = mustBeAbsent ?? (isFile && value === null);
  if (isUnwanted && situation === "foundFirst") return `${name} exists`;
  if (isUnwanted && situation === "userChanged") return `${name} is there again`;
  if (mustBeAbsent) return `${name} exists`;
  if (writtenBy) return `${declares(writtenBy)} ${name} with ${isFile ? "other content" : "another value"}`;
  switch (situation) {
    case "userChanged":
      return `you changed ${name}`;
    case "userDeleted":
      return `you deleted ${name}`;
    case "recipeChanged":
      return `the recipe has changed ${name}, but it is yours`;
    case "bothChanged":
      return `you and the recipe ${mergesCleanly ? "changed the same lines" : `both changed ${name}`}`;
    default:
      return isFile ? "it exists with other content" : `${name} has another value`;
  }
}
