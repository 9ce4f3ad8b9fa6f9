import { basename, dirname, join } from "node:path";
import { remembered } from "../core/collections.js";
import { type Disk, ifPresent } from "../core/disk.js";

/** The same for all the spellings that Windows and macOS take for one name. */
export function folded(name: string): string {
  return name.normalize("NFC").toLowerCase();
}

function inOtherCase(name: string): string {
  return name.replace(/[a-z]/gi, (letter) => (letter < "a" ? letter.toLowerCase() : letter.toUpperCase()));
}

/** How the disk spells names. Folders are absolute paths, and each is listed once. */
export class Spellings {
  private readonly listings = new Map<string, Map<string, string[]>>();

  constructor(
    private readonly disk: Disk,
    private readonly root: string,
    private answer?: boolean,
  ) {}

  get ignoresCase(): boolean {
    return (this.answer ??= !this.disk.isInMemory && this.probe(this.root));
  }

  /** The entry that the name stands for. Undefined if the folder has none. */
  find(folder: string, name: string): string | undefined {
    const listing = remembered(this.listings, folder, () => {
      const byFolded = new Map<string, string[]>();
      for (const entry of ifPresent(() => this.disk.readdirSync(folder)) ?? [])
        remembered(byFolded, folded(entry), (): string[] => []).push(entry);
      return byFolded;
    });
    const entries = listing.get(folded(name)) ?? [];
    // macOS may list an accent as a character of its own, and that is no other spelling to its user.
    return entries.some((entry) => entry.normalize("NFC") === name.normalize("NFC")) ? name : entries[0];
  }

  /** The same, for a name that the disk has answered to. It may be newer than the listing. */
  findExisting(folder: string, name: string): string | undefined {
    if (this.find(folder, name) === undefined) this.listings.delete(folder);
    return this.find(folder, name);
  }

  /** The same disk, with its folders to be listed afresh. */
  reopen(): Spellings {
    return new Spellings(this.disk, this.root, this.answer);
  }

  /** Planning only reads, so it asks for a name that is there, in the other case. An empty project asks its parent. */
  private probe(folder: string): boolean {
    const parent = dirname(folder);
    try {
      const names = ifPresent(() => this.disk.readdirSync(folder)) ?? [];
      const name = names.find((candidate) => inOtherCase(candidate) !== candidate);
      if (name === undefined) return parent !== folder && basename(folder) !== "" && this.probe(parent);
      const other = inOtherCase(name);
      return (
        !names.includes(other) &&
        this.disk.lstatSync(join(folder, other), { throwIfNoEntry: false }) !== undefined
      );
    } catch {
      return process.platform === "win32" || process.platform === "darwin";
    }
  }
}
