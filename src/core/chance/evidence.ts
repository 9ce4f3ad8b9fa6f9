import { remembered } from "../collections.js";
import { isRegExp } from "../json.js";
import type { Position } from "../problem.js";
import { suggestsSecret } from "../secret-forms.js";
import { Literals, referencesIn, Sources } from "./literals.js";
import { mapFields, mapTexts, type Mention, mentionsOf, type TextChange } from "./mentions.js";
import { standsAsSecret, Uses, Verdicts } from "./uses.js";

export const SEALED = /«secret:[^»]*»/g;
/** Stands for a seal while mentions are found. It is a word, so that it counts in the label of its neighbour. */
const SEAL_MARK = "_9seal9_";

/** An element, as far as it tells where its words come from. */
export interface Declared {
  address: string;
  at: Position | undefined;
  /** As the recipe gave them, with the defaults of those that it left out. */
  props: Record<string, unknown>;
  /** The values that its definition calls secret, by the secret's name. */
  secrets: Record<string, unknown>;
  /** Whether this prop is secret by its definition. */
  isSecret(prop: string): boolean;
  /** Whether the word in this prop is no secret: it is a default, or the address shows it. */
  isPublic(prop: string, word: string): boolean;
}

/** Text of one resource that anyone can read. */
interface Published {
  address: string;
  fields: unknown[];
  /** It is a record in the state, and not a file that the resource reads in this run. */
  isCommitted: boolean;
}

function collect(word: string, mentions: Mention[]): TextChange {
  return (text, setting) => {
    if (text.includes(word)) for (const mention of mentionsOf(word, text, setting)) mentions.push(mention);
    return text;
  };
}

/** What tells a real use of a weak secret from a chance match. Nothing is examined until such a secret turns up in a text. */
export class Evidence {
  readonly sources = new Sources();
  private readonly facts: (Declared | Published)[] = [];
  private readonly withSecrets: Declared[] = [];
  private readonly copies = new Map<string, Buffer>();
  private readonly readings = new Map<string, string>();
  private readonly examined = new Map<string, { uses: Uses; count: number }>();

  addSource(file: string, text: string): void {
    if (this.sources.texts.get(file) === text) return;
    this.sources.add(file, text);
    this.examined.clear();
  }

  /** A variable or an answer that is not declared secret. `reference` is as a recipe writes it: `inputs.user`. */
  addReading(reference: string, value: string): void {
    if (this.readings.get(reference) === value) return;
    this.readings.set(reference, value);
    this.examined.delete(value);
  }

  addDeclared(declared: Declared): void {
    this.facts.push(declared);
    const values = Object.values(declared.secrets);
    if (values.length > 0) this.withSecrets.push(declared);
    for (const value of values) this.examined.delete(String(value));
  }

  addCommitted(address: string, fields: unknown[]): void {
    this.facts.push({ address, fields, isCommitted: true });
  }

  /** A file that comes with the recipe, as the `src` of a `<File>` does. */
  addCopied(address: string, content: Buffer): void {
    if (this.copies.get(address) === content) return;
    this.copies.set(address, content);
    this.facts.push({
      address,
      get fields() {
        return [content.toString()];
      },
      isCommitted: false,
    });
  }

  /** Whether a variable or an answer that equals a secret may be where that secret came from. */
  maySupply(reference: string, word: string): boolean {
    const name = reference.slice(reference.indexOf(".") + 1);
    if (suggestsSecret(name)) return true;
    return this.withSecrets.some(({ secrets, at }) => {
      if (!Object.values(secrets).includes(word)) return false;
      const element = this.sources.elementAt(at);
      const named = referencesIn(element);
      return named.length === 0 ? !element.includes(`"${word}"`) : named.includes(reference);
    });
  }

  /** `names` are those under which the word is secret. */
  usesOf(word: string, names: Set<string>): Uses {
    const progress = remembered(this.examined, word, () => {
      const aliases = [...this.readings]
        .filter(([reference, value]) => value === word && !this.maySupply(reference, word))
        .map(([reference]) => reference)
        .filter((reference) => !names.has(reference.replace(/^env\./, "")));
      return { uses: new Uses(new Literals(word, this.sources, new Set(aliases))), count: 0 };
    });
    const { uses } = progress;
    for (const fact of this.facts.slice(progress.count)) {
      const isDeclared = "props" in fact;
      const table = isDeclared || !fact.isCommitted ? uses.declared : uses.committed;
      const own = remembered(table, fact.address, () => new Verdicts());
      const found = isDeclared ? this.judge(word, uses, fact) : judgePublished(word, fact);
      for (const [mention, isReal] of found)
        for (const verdicts of [own, uses.anywhere]) verdicts.add(mention, isReal);
      const parts = fact.address.includes(word) ? [fact.address, fact.address.replace(/[:#]/g, "\n")] : [];
      for (const mention of parts.flatMap((part) => mentionsOf(word, part)))
        uses.inAddresses.add(mention, false);
    }
    progress.count = this.facts.length;
    return uses;
  }

  /** Each mention in an element's props, and whether it is a real use. */
  judge(word: string, { literals }: Uses, declared: Omit<Declared, "address">): [Mention, boolean][] {
    const byProp = new Map<string, Mention[]>();
    const all: Mention[] = [];
    const props = Object.entries(declared.props).map(([name, value]) => [
      name,
      isRegExp(value) ? value.source : value,
    ]);
    mapFields(Object.fromEntries(props) as Declared["props"], collect(word, all), (prop) => {
      byProp.set(prop, all.splice(0));
      return prop;
    });
    const secret: Mention[] = [];
    mapFields(declared.secrets, collect(word, secret));
    const mentions = [...byProp.values()].flat();
    const explained =
      mentions.length > 0 ? literals.explainedBy(this.sources.elementAt(declared.at), mentions) : undefined;
    const verdicts = [...byProp].flatMap(([prop, found]) => {
      const isPublic = found.length > 0 && declared.isPublic(prop, word);
      return found.map((mention): [Mention, boolean] => [
        mention,
        declared.isSecret(prop) || !(isPublic || explained?.has(mention) || literals.explains(mention)),
      ]);
    });
    return [...verdicts, ...secret.map((mention): [Mention, boolean] => [mention, true])];
  }
}

/** What stands in the clear is public, and a seal marks a real use. */
function judgePublished(word: string, { fields, isCommitted }: Published): [Mention, boolean][] {
  const [clear, sealed]: [Mention[], Mention[]] = [[], []];
  for (const field of fields) {
    mapTexts(field, (text, setting) => {
      collect(word, clear)(text.replace(SEALED, SEAL_MARK), setting);
      // A mention looks the same whether its neighbours are sealed or not.
      return collect(SEAL_MARK, sealed)(text.replace(SEALED, SEAL_MARK), setting);
    });
  }
  const restored = (mention: Mention): Mention => ({
    ...mention,
    head: mention.head.replaceAll(SEAL_MARK, word),
    tail: mention.tail.replaceAll(SEAL_MARK, word),
    labels: mention.labels.map((label) => label.replaceAll(SEAL_MARK, word)),
  });
  // A file beside a recipe may be one that git ignores, with the secret itself in it.
  return [
    ...clear.map((mention): [Mention, boolean] => [
      restored(mention),
      !isCommitted && standsAsSecret(mention),
    ]),
    ...sealed.map((mention): [Mention, boolean] => [restored(mention), true]),
  ];
}
