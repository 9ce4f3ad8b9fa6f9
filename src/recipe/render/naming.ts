import { referencesIn } from "../../core/chance/literals.js";
import type { Declared } from "../../core/chance/evidence.js";
import { sha256 } from "../../core/hash.js";
import { mapStrings } from "../../core/json.js";
import { RecipeError } from "../../core/problem.js";
import type { Project } from "../../project/project.js";
import type { AnyDefinition, Context, Fields } from "../../resource/types.js";
import type { Site } from "./tree.js";

const LONGEST_ID = 100;

interface Element {
  definition: AnyDefinition;
  /** As the recipe wrote them, and as the definition's schema gives them. */
  given: Fields;
  props: Fields;
  at: Site | undefined;
  /** The values that its definition calls secret, by the secret's name. */
  secrets: Fields;
}

function shortened(type: string, id: unknown): string {
  if ((typeof id !== "string" && typeof id !== "number") || id === "") {
    throw new RecipeError(`<${type}> has no id: id() returned ${JSON.stringify(id)}.`, {
      hint: "Check the element's props.",
    });
  }
  const text = String(id);
  const firstLine = (text.trim().split("\n", 1)[0] ?? "").slice(0, LONGEST_ID / 2);
  return text.length > LONGEST_ID || text.includes("\n") ? `${firstLine}…${sha256(text).slice(0, 12)}` : text;
}

/** Gives an element an address that holds no secret, and tells the run where the words in its props come from. */
export class Naming implements Declared {
  address = "";

  constructor(
    private readonly element: Element,
    private readonly project: Project,
    private readonly context: Context,
  ) {}

  /** `prefix` is all of the address that comes before the id. */
  addressAfter(prefix: string, file = ""): string {
    const { definition, props } = this.element;
    const { secrets, state } = this.project;
    let concealed = "";
    const conceal = (text: string): string => {
      concealed += text;
      return secrets.sealAll(text);
    };
    const context = secrets.isEmpty ? this.context : { ...this.context, conceal };
    const id = definition.id?.(props, context);
    const withId = (text: unknown): string =>
      prefix + (definition.id ? shortened(definition.type, text) : "");
    let address = withId(id);
    // A resource that the state has under its fully sealed address stays there, or it would be made again.
    if (secrets.weakIn(concealed).length > 0 && !state.resources.has(address)) {
      const name = (masked: Fields, seal: Context["conceal"]): unknown =>
        definition.id?.(masked, { ...context, conceal: seal });
      address = withId(secrets.sealRealUses(this, props, name));
    }
    this.refuseSecret(`${file}\n${String(id ?? "")}`);
    this.address = address;
    secrets.evidence.addDeclared(this);
    return address;
  }

  get at(): Declared["at"] {
    return this.element.at;
  }

  get secrets(): Fields {
    return this.element.secrets;
  }

  get props(): Fields {
    const { given, props } = this.element;
    const defaults = Object.entries(props).filter(([prop]) => given[prop] === undefined);
    return { ...given, ...Object.fromEntries(defaults) };
  }

  isSecret(prop: string): boolean {
    const { definition, props, secrets } = this.element;
    return definition.kind === "file"
      ? Object.values(secrets).includes(props[prop])
      : Object.hasOwn(secrets, prop);
  }

  isPublic(prop: string, word: string): boolean {
    return this.element.given[prop] === undefined || this.isNamedBy(prop, word);
  }

  /** Whether the address would be another with another word in this prop. */
  private isNamedBy(prop: string, word: string): boolean {
    const { definition, props } = this.element;
    const context = { ...this.context, conceal: () => "" };
    const nameFor = (fields: Fields): string =>
      [
        definition.kind === "file" && definition.file(fields, context),
        definition.id?.(fields, context),
      ].join();
    try {
      const other = mapStrings(props[prop], (text) => text.replaceAll(word, `x${word}`));
      return nameFor(props).includes(word) && nameFor({ ...props, [prop]: other }) !== nameFor(props);
    } catch {
      return false;
    }
  }

  /** Whether a prop that goes into the address is written with the secret's own variable or input. */
  private isNamedBySecret(word: string): boolean {
    const { secrets } = this.project;
    const source = secrets.evidence.sources.elementAt(this.element.at);
    return [...source.matchAll(/(\w+)=\{([^}]*)/g)].some(
      ([, prop = "", expression = ""]) =>
        referencesIn(expression).some((reference) => secrets.isNameOf(reference.split(".")[1] ?? "", word)) &&
        this.isNamedBy(prop, word),
    );
  }

  private refuseSecret(name: string): void {
    const { secrets } = this.project;
    if (!secrets.plainlyAppearsIn(name) && !secrets.weakIn(name).some((word) => this.isNamedBySecret(word)))
      return;
    throw new RecipeError(
      `A secret is part of the name of <${this.element.definition.type}>, and names are committed with the state.`,
      { hint: "Name it by something that is not secret." },
    );
  }
}
