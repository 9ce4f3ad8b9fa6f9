import { dirname, join, relative } from "node:path";
import { remembered } from "../core/collections.js";
import { messageOf, RecipeError } from "../core/problem.js";
import { sameJson } from "../core/json.js";
import { isSealed, type Secrets } from "../core/secrets.js";
import { type Disk, ifPresent, putEntry, removeFile, removeIfEmpty, statIfPresent } from "../core/disk.js";
import { decode } from "../core/encoding.js";
import { toPosix } from "../core/paths.js";
import type { Environment } from "../core/user-folders.js";
import { gitSides } from "./merge/git-sides.js";
import { type MergedState, readMerged } from "./merge/read-merged.js";
import { migrateRecord } from "./migrate.js";
import { printState } from "./state-format.js";
import { emptyState, type ResourceRecord, type State } from "./state.js";
import { type HiddenFields, joinRecord, splitRecord } from "./vault.js";
import { VaultFile } from "./vault-file.js";

/** The `.recipe/` folder: the committed state file, and the private folder beside it. */
export class Store {
  readonly disk: Disk;
  readonly stateFile: string;
  readonly localFolder: string;
  readonly name: string;
  /** Set if git left the file in need of mending. What was loaded has that done, and `save` writes it. */
  merge: MergedState["merge"];
  private vault = new VaultFile();
  private readonly vaultFile: string;
  private readonly seen = new Map<string, string | undefined>();
  /** A record that has not changed is written as it was read, whatever secrets this run knows. */
  private readonly parts = new WeakMap<ResourceRecord, ReturnType<typeof splitRecord>>();

  constructor(
    { disk, root }: { disk: Disk; root: string },
    private readonly secrets: Secrets,
    private readonly env: Environment,
    stateFile?: string,
  ) {
    this.disk = disk;
    this.stateFile = stateFile ?? join(root, ".recipe/state.json");
    this.name = toPosix(relative(root, this.stateFile));
    const isDefault = this.name === ".recipe/state.json";
    this.localFolder = isDefault ? join(root, ".recipe/local") : `${this.stateFile}.local`;
    this.vaultFile = join(this.localFolder, "private.json");
    for (const folder of isDefault ? [".recipe", ".recipe/local"] : []) {
      if (
        !ifPresent(() => this.disk.lstatSync(join(root, folder), { throwIfNoEntry: false }))?.isSymbolicLink()
      )
        continue;
      throw new RecipeError(`${folder} is a symbolic link, so writing there could leave the project.`, {
        hint: "Replace the link with a folder.",
      });
    }
  }

  load(): State {
    const text = this.read(this.stateFile);
    this.vault = this.readVault();
    if (text === undefined) return emptyState();
    const { state, version, merge } = readMerged(text, this.name, () =>
      this.disk.isInMemory ? undefined : gitSides(this.stateFile, this.env),
    );
    this.merge = merge;
    for (const [address, shared] of state.resources) {
      const hidden = this.vault.partsOf(address, shared);
      const joined = joinRecord(shared, hidden, this.secrets, address);
      const record =
        version === 1
          ? migrateRecord(joined, () => isSealed(shared.applied))
          : this.withEarlierMemo(address, shared, joined, hidden);
      if (record === joined) this.parts.set(record, { shared, hidden });
      state.resources.set(address, record);
    }
    return state;
  }

  hasChanged(): boolean {
    return this.seen.get(this.stateFile) !== this.read(this.stateFile);
  }

  /** The record in the two parts that are stored. */
  split(record: ResourceRecord, address: string): ReturnType<typeof splitRecord> {
    return remembered(this.parts, record, () => splitRecord(record, this.secrets, address));
  }

  save(state: State): void {
    const resources = new Map<string, ResourceRecord>();
    const vault = new Map<string, HiddenFields | undefined>();
    for (const [address, record] of state.resources) {
      const { shared, hidden } = this.split(record, address);
      resources.set(address, shared);
      vault.set(address, hidden);
    }
    const isEmpty = state.recipes.size + state.resources.size + state.created.size === 0;
    this.write(this.vaultFile, this.vault.print(vault), 0o600);
    this.write(this.stateFile, isEmpty ? undefined : printState({ ...state, resources }));
  }

  /** Makes the private folder, which ignores itself in git. */
  prepare(): void {
    this.disk.mkdirSync(dirname(this.localFolder), { recursive: true });
    this.disk.mkdirSync(this.localFolder, { recursive: true, mode: 0o700 });
    const ignoreFile = join(this.localFolder, ".gitignore");
    if (!statIfPresent(this.disk, ignoreFile)?.size) this.disk.writeFileSync(ignoreFile, "*\n");
  }

  /** Leaves no trace where nothing is stored. */
  tidy(): void {
    removeIfEmpty(this.disk, join(this.localFolder, "history"));
    if (ifPresent(() => this.disk.readdirSync(this.localFolder))?.some((name) => name !== ".gitignore"))
      return;
    removeFile(this.disk, join(this.localFolder, ".gitignore"));
    removeIfEmpty(this.disk, this.localFolder);
    if (this.name.startsWith(".recipe/")) removeIfEmpty(this.disk, dirname(this.stateFile));
  }

  /** A teammate may have migrated the committed state while the originals here are still memos of format 1. */
  private withEarlierMemo(
    address: string,
    stored: ResourceRecord,
    record: ResourceRecord,
    hidden: HiddenFields | undefined,
  ): ResourceRecord {
    if (!hidden?.memo || hidden.steps || !record.steps || record.memo !== undefined) return record;
    const completed = migrateRecord({ ...record, memo: hidden.memo.value, steps: undefined }, () =>
      isSealed(stored.applied),
    );
    const { shared } = splitRecord(completed, this.secrets, address);
    return sameJson(shared.steps, stored.steps) ? completed : record;
  }

  private readVault(): VaultFile {
    try {
      return new VaultFile(this.read(this.vaultFile));
    } catch (error) {
      throw new RecipeError(`.recipe/local/private.json cannot be read: ${messageOf(error)}.`, {
        hint: "Move it away. Values that recipes overwrote can then no longer be put back.",
      });
    }
  }

  private read(path: string): string | undefined {
    const text = statIfPresent(this.disk, path) && decode(this.disk.readFileSync(path), this.name).text;
    this.seen.set(path, text);
    return text;
  }

  private write(path: string, text: string | undefined, mode?: number): void {
    if (text === this.seen.get(path)?.replaceAll("\r\n", "\n")) return;
    putEntry(this.disk, path, text === undefined ? undefined : { bytes: Buffer.from(text), mode });
    this.seen.set(path, text);
  }
}
