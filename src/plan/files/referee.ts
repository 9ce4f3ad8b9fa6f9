import { remembered } from "../../core/collections.js";
import type { FileEntry } from "../../core/disk.js";
import { tryDecode } from "../../core/encoding.js";
import { isObject, sameJson } from "../../core/json.js";
import { type Claim, WHOLE_FILE } from "../../edit/claim.js";
import { Draft } from "../../edit/draft.js";
import { isAsWritten } from "../../edit/file-step.js";
import { left, type Step, targetOf } from "../../edit/steps.js";
import { secretsIn } from "../../edit/unseal.js";
import { isLeftover, type ResourceRecord } from "../../state/state.js";
import type { Case } from "../ownership.js";
import type { PlanBuilder } from "../plan-builder.js";
import { asRecorded, type Edit, editFromRecord } from "./edit.js";
import { FileSteps } from "./file-steps.js";
import type { Entry } from "./step-stack.js";
import { Survey } from "./survey.js";

/** A file, with the records of every resource in it. */
export interface FoundFile {
  path: string;
  entry: FileEntry | undefined;
  records: Map<string, ResourceRecord>;
}

/** Whether two objects have a field in common, so that one may be what is left of the other. */
function shareContent(first: unknown, second: unknown): boolean {
  if (!isObject(first) || !isObject(second)) return false;
  return Object.entries(first).some(([key, value]) => sameJson(value, second[key]));
}

type Claims = Map<string, Claim>;

/**
 * Finds out who did what in a file. It looks at the file as the plan found it, since an edit that comes late in a fold
 * would take the work of those before it for the user's.
 */
export class Referee {
  private readonly wanted = new Map<string, Claims>();
  private readonly recorded = new Map<string, Claims>();
  private readonly wholeSurveys = new Map<Entry, Survey>();
  private madeSurvey: Survey | undefined;
  private madeSteps: FileSteps | undefined;
  private beneathParts: { bytes: Buffer | undefined } | undefined;

  constructor(
    private readonly builder: PlanBuilder,
    private readonly start: FoundFile,
  ) {}

  get hadFile(): boolean {
    return this.start.entry !== undefined;
  }

  recordOf(address: string): ResourceRecord | undefined {
    return this.start.records.get(address);
  }

  /** Undefined if what stands there is the doing of this plan or this recipe, so that nothing is to be decided. */
  caseFor(edit: Edit, claim: Claim): Case | undefined {
    const { address, wanted, definition } = edit;
    // A whole file is written first, and its editor knows its history.
    if (definition.covers === "whole" && claim.isNewValue !== undefined) return claim;
    const record = this.recordOf(address);
    if (claim.found === "same" || (claim.found === "nothing" && !record)) return undefined;
    const atStart = this.wantedClaims(edit).get(claim.target) ?? claim;
    const isDisturbed = atStart.found !== claim.found || !sameJson(atStart.current, claim.current);
    // An earlier fold may have merged the two versions, and what it made still holds the user's part.
    if (isDisturbed && atStart.mergesCleanly && claim.isNewValue === false) return claim;
    const { recipes = [], sharedWith = [], owner = "recipe" } = wanted?.claimant ?? {};
    const mayYield = owner !== "recipe" || record?.kept !== undefined;
    const isStillInTheWay =
      (mayYield && claim.found === "other") || shareContent(atStart.current, claim.current);
    if (isDisturbed && atStart.found !== "nothing" && !isStillInTheWay) return undefined;
    const known = this.withHistory(edit, atStart);
    if (known.found !== "other" && known.found !== "earlier") return known;
    const writers = this.writersOf(edit, known);
    // A value that it has once left alone does not become its own through another of the recipe's edits.
    const hasYielded = mayYield && record !== undefined && (!record.steps || sharedWith.length > 0);
    if (!hasYielded && writers.some((recipe) => recipes.includes(recipe))) return undefined;
    return writers.length > 0 ? { ...known, writtenBy: writers } : known;
  }

  /** Compares a claim with the one that the resource made last time. */
  private withHistory(edit: Edit, claim: Claim): Case {
    const record = this.recordOf(edit.address);
    if (!record || claim.isNewValue !== undefined) return claim;
    if (sameJson(record.applied, edit.wanted?.record.applied)) return { ...claim, isNewValue: false };
    if (edit.definition.snapshot) return { ...claim, isNewValue: true };
    const earlier = this.recordedClaims(edit.address, edit).get(claim.target);
    if (!earlier) return { ...claim, isNewValue: true, isNewTarget: true };
    // On another clone the record has only the names of its secrets.
    const isNewValue = !sameJson(earlier.value, claim.value) && !secretsIn(earlier.value, claim.value);
    const isAsFound = claim.found === "other" && earlier.found === "same";
    return { ...claim, isNewValue, found: isAsFound ? "earlier" : claim.found };
  }

  /** The recipes whose other resources account for the value that a claim found. */
  private writersOf(edit: Edit, claim: Claim): string[] {
    if (this.start.records.size === 0) return [];
    const { stack } = this.steps;
    const isOthers = ({ address }: Entry): boolean => address !== edit.address;
    const place: Step | undefined = claim.path && { kind: "container", format: "json", path: claim.path };
    const around = place ? stack.around(place) : stack.at(claim.target);
    const inside = claim.path ? stack.inside(claim.path) : [];
    const writer =
      around.filter(isOthers).findLast((entry) => this.stillHolds(entry)) ??
      (this.holdsWithout(inside, edit, claim) ? inside[0] : undefined) ??
      stack.at(WHOLE_FILE).find((entry) => isOthers(entry) && this.cameWithFile(entry, edit, claim));
    const record = writer && this.recordOf(writer.address);
    return record && isLeftover(record) ? (edit.wanted?.claimant?.recipes ?? []) : (record?.recipes ?? []);
  }

  private stillHolds({ address, step }: Entry): boolean {
    const found = this.recordedClaims(address).get(targetOf(step) ?? "")?.found;
    return step.kind !== "container" && (found === "same" || found === "own");
  }

  /** Whether the value differs from the resource's own only by what these steps put inside it. */
  private holdsWithout(entries: Entry[], edit: Edit, claim: Claim): boolean {
    if (entries.length === 0) return false;
    const { path, entry } = this.start;
    const draft = new Draft(path, entry);
    this.steps.rehearse(entries, draft, false);
    const beneath = this.claimsIn(new Survey(this.builder, path, draft.entry), edit).get(claim.target);
    return beneath !== undefined && (beneath.found !== "other" || beneath.isEmpty === true);
  }

  /** Whether the value is still the one in the text that a recipe wrote as a whole file. */
  private cameWithFile(whole: Entry, edit: Edit, claim: Claim): boolean {
    this.beneathParts ??= { bytes: this.steps.withoutParts() };
    const { bytes } = this.beneathParts;
    const isUntouched = bytes !== undefined && whole.step.kind === "file" && isAsWritten(bytes, whole.step);
    const text = isUntouched ? tryDecode(bytes)?.text : this.recordOf(whole.address)?.applied["text"];
    if (typeof text !== "string") return false;
    const survey = remembered(
      this.wholeSurveys,
      whole,
      () => new Survey(this.builder, this.start.path, { bytes: Buffer.from(text) }),
    );
    const inWhole = this.claimsIn(survey, edit).get(claim.target);
    return inWhole?.current !== undefined && sameJson(inWhole.current, claim.current);
  }

  private wantedClaims(edit: Edit): Claims {
    return remembered(this.wanted, edit.address, () => this.claimsIn(this.survey, edit));
  }

  private recordedClaims(address: string, declared?: Edit): Claims {
    return remembered(this.recorded, address, () => {
      const record = this.recordOf(address);
      const edit = record && asRecorded(declared ?? editFromRecord(this.builder, address, record), record);
      return edit ? this.claimsIn(this.survey, edit) : new Map();
    });
  }

  private claimsIn(survey: Survey, edit: Edit): Claims {
    const record = this.recordOf(edit.address);
    const entries = record?.steps ? this.steps.stack.of(edit.address) : [];
    const inForce = entries.filter((entry) => this.steps.stack.isOnTop(entry)).map(({ step }) => step);
    return survey.claimsOf(edit, record, inForce);
  }

  private get survey(): Survey {
    return (this.madeSurvey ??= new Survey(this.builder, this.start.path, this.start.entry));
  }

  private get steps(): FileSteps {
    if (this.madeSteps) return this.madeSteps;
    const { path, entry, records } = this.start;
    const steps = new FileSteps(new Draft(path, entry), this.builder.project.secrets, {
      revertCustom: (address) => left(address, "only its own code knows what it did"),
      isEmptyHolder: () => false,
    });
    for (const [address, record] of records)
      for (const step of record.steps ?? []) steps.load(address, step, step.kind === "file");
    return (this.madeSteps = steps);
  }
}
