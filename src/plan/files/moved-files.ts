// A recipe that changes a file's path drops one file and adds another. If the user has edited it, the file moves.
import { posix } from "node:path";
import { groupBy } from "../../core/collections.js";
import type { FileEntry } from "../../core/disk.js";
import { tryDecode } from "../../core/encoding.js";
import { pairUp, words } from "../../core/similarity.js";
import { isAsWritten } from "../../edit/file-step.js";
import type { ChangedAnswer } from "../../recipe/render/inputs.js";
import { isLeftover, type ResourceRecord } from "../../state/state.js";
import type { PlanBuilder } from "../plan-builder.js";
import { type Edit, wantsNoFile } from "./edit.js";
import { Fold } from "./fold.js";
import { type Arrival, fileState } from "./plan-file.js";
import { Probe } from "./probe.js";

type FindRecords = (path: string, edits: Edit[]) => Promise<Map<string, ResourceRecord>>;

/** One end of a possible move. Only where the file comes from has it a `record`. */
interface End {
  path: string;
  edit: Edit;
  recipe: string;
  record?: ResourceRecord;
  content(): FileEntry | undefined;
}

function isWhole({ definition }: Edit): boolean {
  return definition.covers === "whole" && !definition.revert;
}

/** A file that goes with all that is in it, and that the user has edited. */
async function editedSource(
  builder: PlanBuilder,
  path: string,
  group: Edit[],
  findRecords: FindRecords,
): Promise<End[]> {
  const edit = group.find(isWhole);
  if (!edit || group.some(({ wanted }) => wanted) || builder.project.files.kindOf(path) !== "file") return [];
  const records = await findRecords(path, group);
  const leaves = ([address, record]: [string, ResourceRecord]): boolean =>
    isLeftover(record) || group.some((other) => other.address === address);
  const record = records.get(edit.address);
  if (!record || ![...records].every(leaves)) return [];
  const parts = group.filter((other) => other !== edit);
  const { end, steps } = new Fold(builder, fileState(builder, path, records), parts, { isTrial: true });
  const step = steps.stack.of(edit.address).at(-1)?.step;
  if (!end.entry || step?.kind !== "file" || step.isDeletion || isAsWritten(end.entry.bytes, step)) return [];
  return [{ path, edit, record, recipe: record.recipes.at(-1) ?? "", content: () => end.entry }];
}

function newFile(builder: PlanBuilder, path: string, group: Edit[]): End[] {
  const { files, state } = builder.project;
  const edit = group.find((candidate) => candidate.wanted && isWhole(candidate) && !wantsNoFile(candidate));
  if (!edit || state.resources.has(edit.address) || files.kindOf(path) !== undefined) return [];
  const content = (): FileEntry | undefined => new Probe(builder, path, undefined).resultOf(edit, undefined);
  return [{ path, edit, recipe: edit.wanted?.record.recipes.at(-1) ?? "", content }];
}

/** A recipe may spell an answer in any case, as `DatePicker` or `date-picker`. */
function plain(text: string): string {
  return text.toLowerCase().replace(/[-_\s]/g, "");
}

/** The ends that are alone on both sides with their key. */
function pairByKey(sources: End[], targets: End[], keyOf: (end: End) => string): [End, End][] {
  const byKey = groupBy(targets, keyOf);
  return [...groupBy(sources, keyOf)].flatMap(([key, [source, twin]]): [End, End][] => {
    const [target, rival] = byKey.get(key) ?? [];
    return source && target && !twin && !rival ? [[source, target]] : [];
  });
}

function pairEnds(sources: End[], targets: End[], answers: ChangedAnswer[]): [End, End][] {
  const withNewAnswers = (path: string): string =>
    answers.reduce(
      (text, { from, to }) => (plain(from) ? text.split(plain(from)).join(plain(to)) : text),
      path,
    );
  const wordsOf = ({ content }: End): ReturnType<typeof words> =>
    words(tryDecode(content()?.bytes ?? Buffer.alloc(0))?.text ?? "");
  const methods: ((from: End[], to: End[]) => [End, End][])[] = [
    (from, to) =>
      pairByKey(from, to, ({ path, record }) => (record ? withNewAnswers(plain(path)) : plain(path))),
    (from, to) => pairByKey(from, to, ({ path }) => posix.basename(path)),
    (from, to) => pairUp(from, to, wordsOf),
  ];
  const pairs: [End, End][] = [];
  for (const method of methods) {
    const taken = new Set(pairs.flat());
    const free = (ends: End[]): End[] => ends.filter((end) => !taken.has(end));
    pairs.push(...method(free(sources), free(targets)));
  }
  return pairs;
}

/** What arrives at each new path. The removal of each file that moves is marked. */
export async function findMoves(
  builder: PlanBuilder,
  edits: Map<string, Edit[]>,
  findRecords: FindRecords,
  answersOf: (recipe: string) => ChangedAnswer[],
): Promise<Map<string, Arrival>> {
  const arrivals = new Map<string, Arrival>();
  const groups = [...edits].filter(([path]) => !builder.moves.has(path));
  if (!groups.some(([, group]) => group.some((edit) => !edit.wanted && isWhole(edit)))) return arrivals;
  const targets = groupBy(
    groups.flatMap(([path, group]) => newFile(builder, path, group)),
    ({ recipe }) => recipe,
  );
  const sources: End[] = [];
  // A file that cannot be read moves nowhere, and its own plan says why.
  for (const [path, group] of targets.size > 0 ? groups : [])
    sources.push(...(await editedSource(builder, path, group, findRecords).catch(() => [])));
  for (const [recipe, own] of groupBy(sources, (source) => source.recipe)) {
    for (const [source, target] of pairEnds(own, targets.get(recipe) ?? [], answersOf(recipe))) {
      const entry = source.content();
      if (!entry || !source.record) continue;
      const steps = source.record.steps?.map((step) => ({ ...step, was: undefined, mode: undefined }));
      const record: ResourceRecord = {
        ...source.record,
        origin: "created",
        file: target.path,
        movedTo: undefined,
        steps,
      };
      source.edit.movesTo = target.path;
      arrivals.set(target.path, { from: source.path, entry, address: target.edit.address, record });
    }
  }
  return arrivals;
}
