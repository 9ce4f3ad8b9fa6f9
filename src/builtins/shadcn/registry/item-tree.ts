// An item with all that it depends on.
import pLimit from "p-limit";
import { type Context, isRecipeError, RecipeError } from "../../../provider.js";
import { type Address, parseAddress } from "./address.js";
import { githubItem } from "./github-item.js";
import { asItem, type Item, readRegistryJson } from "./item.js";
import { type Channels, requestFor } from "./namespaces.js";
import { get } from "./request.js";

export interface Entry {
  /** Its address, as messages and the state have it. */
  name: string;
  item: Item;
  dependencies: Entry[];
}

export type ReadSource = (path: string) => Promise<Buffer>;

const MOST_ITEMS = 1000;
const MOST_BYTES = 50 * 1024 * 1024;
const REQUESTS_AT_ONCE = 8;

class Fetcher {
  private readonly entries = new Map<string, Entry>();
  private readonly begun = new Set<string>();
  private readonly links = new Map<Entry, string[]>();
  private readonly limit = pLimit(REQUESTS_AT_ONCE);
  private bytes = 0;

  constructor(
    private readonly context: Context,
    private readonly channels: Channels,
    private readonly readSource: ReadSource,
  ) {}

  async fetchTree(address: Address): Promise<Entry> {
    try {
      await this.visit(address);
    } finally {
      this.limit.clearQueue();
    }
    for (const [entry, keys] of this.links)
      entry.dependencies = keys.flatMap((key) => this.entries.get(key) ?? []);
    return this.entries.get(JSON.stringify(address)) as Entry;
  }

  /** Each address is visited once, which is also what ends a cycle. */
  private async visit(address: Address, neededBy?: string): Promise<void> {
    const key = JSON.stringify(address);
    if (this.begun.has(key)) return;
    this.begun.add(key);
    if (this.begun.size > MOST_ITEMS) throw beyondLimit("1,000 items");
    const item = await this.limit(() => this.fetch(address)).catch((error: unknown) => {
      throw neededBy === undefined ? error : withDependent(error, neededBy);
    });
    this.bytes += JSON.stringify(item).length;
    if (this.bytes > MOST_BYTES) throw beyondLimit("50 MB");
    // A query may be all that tells two items apart, and it may hold a token.
    const name =
      address.kind === "url" && address.url.includes("?") ? `${address.name}#${item.name}` : address.name;
    const entry = { name, item, dependencies: [] };
    const dependencies = item.registryDependencies.map((text) => dependencyOf(address, text));
    this.entries.set(key, entry);
    this.links.set(
      entry,
      dependencies.map((dependency) => JSON.stringify(dependency)),
    );
    await Promise.all(dependencies.map((dependency) => this.visit(dependency, name)));
  }

  private async fetch(address: Address): Promise<Item> {
    if (address.kind === "github") return githubItem(this.context, address);
    return asItem(await readRegistryJson(await this.bytesOf(address), address.name), address.name);
  }

  private async bytesOf(address: Exclude<Address, { kind: "github" }>): Promise<Buffer> {
    if (address.kind === "file") return this.readSource(address.path);
    const request = address.kind === "url" ? address : await requestFor(this.context, this.channels, address);
    return get(this.context, `item ${address.name}`, request);
  }
}

function beyondLimit(limit: string): RecipeError {
  return new RecipeError(`The item and its dependencies come to more than the limit of ${limit}.`, {
    hint: "Add the ones that you need by their own names.",
  });
}

function withDependent(error: unknown, dependent: string): unknown {
  if (!isRecipeError(error)) return error;
  return new RecipeError(`${error.message} ${dependent} depends on it.`, error.details);
}

function dependencyOf(dependent: Address, text: string): Address {
  let address: Address;
  try {
    address = parseAddress(text);
  } catch (error) {
    throw withDependent(error, dependent.name);
  }
  if (address.kind !== "file" || dependent.kind === "file") return address;
  throw new RecipeError(
    `${dependent.name} depends on ${JSON.stringify(text)}, which is a file on this machine.`,
    {
      hint: "Only an item that is a file itself may do that.",
    },
  );
}

export function fetchTree(
  context: Context,
  channels: Channels,
  address: Address,
  readSource: ReadSource,
): Promise<Entry> {
  return new Fetcher(context, channels, readSource).fetchTree(address);
}

/** The entry and all that it needs, each after its own dependencies, and themes first. A later one wins. */
export function inOrder(root: Entry): Entry[] {
  const seen = new Set<Entry>();
  const ordered: Entry[] = [];
  const visit = (entry: Entry): void => {
    if (seen.has(entry)) return;
    seen.add(entry);
    entry.dependencies.forEach(visit);
    ordered.push(entry);
  };
  visit(root);
  const isTheme = ({ item }: Entry): boolean => item.type === "registry:theme";
  return [...ordered.filter(isTheme), ...ordered.filter((entry) => !isTheme(entry))];
}
