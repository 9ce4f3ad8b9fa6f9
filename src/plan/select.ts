import picomatch from "picomatch/posix.js";
import { PATH_TYPES } from "../core/paths.js";

/** Real names have glob characters too, as `app/[id]/(shop)` has. Those that an address has are meant as they are. */
function withNamesEscaped(glob: string, names: Set<string>): string {
  const escaped = (name: string): string => name.replace(/[[\](){}?+@!|]/g, "\\$&");
  return glob.replace(/[^/#]+/g, (name) => (names.has(name) && !name.includes("*") ? escaped(name) : name));
}

function matcher(pattern: string, addresses: Set<string>, names: Set<string>): (address: string) => boolean {
  const [, type, id = pattern] = /^([A-Z*][\w.*]*):(.*)$/s.exec(pattern) ?? [];
  const isType = picomatch(type ?? "*");
  const glob = withNamesEscaped(id.replace(/^\.\//, ""), names);
  const isId = id === "*" || id === "" ? () => true : picomatch(glob, { dot: true, nonegate: true });
  const namesPath = type === PATH_TYPES.file || type === PATH_TYPES.folder;
  return (address) => {
    if (address === pattern || (type === undefined && address.startsWith(`${pattern}:`))) return true;
    // A remote resource answers to its own name and to those of its parents.
    if (type !== undefined && !namesPath && address.startsWith(`${pattern}/`)) return true;
    if (addresses.has(pattern)) return false;
    const parts = [address, ...address.split(/\/(?=[A-Z][\w.]*:)/)];
    return parts.some((part) => {
      const [ownType, ownId] = [part.slice(0, part.indexOf(":")), part.slice(part.indexOf(":") + 1)];
      const ownNames = [ownId, ownId.replace(/#.*/s, ""), ownId.replace(/^[^#]*#/, "")];
      return isType(ownType) && ownNames.some((name) => name !== "" && (name === id || isId(name)));
    });
  };
}

/** Patterns from `--only` or `--skip`. It remembers which have matched, since one that never does is a typo. */
export class Patterns {
  readonly unmatched: Set<string>;
  private readonly matchers: [string, (address: string) => boolean][];

  /** `addresses` are all those that are declared or recorded. */
  constructor(patterns: string[], addresses: Set<string>) {
    const names = new Set([...addresses].flatMap((address) => address.split(/[:/#]/)));
    this.unmatched = new Set(patterns);
    this.matchers = patterns.map((pattern) => [pattern, matcher(pattern, addresses, names)]);
  }

  matches(address: string): boolean {
    // An address has its recipe's name only because another recipe came first, so it answers to the plain one too.
    const unqualified = address.replace(/ \(of [^()]+\)(?=$|\/)/g, "");
    const matching = this.matchers.filter(([, isMatch]) => isMatch(address) || isMatch(unqualified));
    for (const [pattern] of matching) this.unmatched.delete(pattern);
    return matching.length > 0;
  }
}
