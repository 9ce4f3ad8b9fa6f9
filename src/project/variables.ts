import { remembered } from "../core/collections.js";
import { type EnvOptions, Blocker } from "../core/blocker.js";
import { mapStrings } from "../core/json.js";
import { isSecretName, looksSecret, type Secrets } from "../core/secrets.js";
import type { Environment } from "../core/user-folders.js";
import { parseDotenv } from "../edit/dotenv.js";
import { dotenvLoaders } from "../edit/dotenv-loaders.js";
import type { ProjectFiles } from "./project-files.js";

const DOTENV_FILES = [".env.local", ".env"];

/** Variables come from the process, then `.env.local`, then `.env`, then the user. An empty one counts as unset. */
export class Variables {
  private readonly parsed = new Map<string, Record<string, string>>();
  private readonly answers = new Map<string, string>();
  private readonly blockers = new Map<string, Blocker>();

  constructor(
    private readonly processEnv: Environment,
    private readonly files: ProjectFiles,
    private readonly secrets: Secrets,
  ) {
    secrets.addAmbient(processEnv);
    for (const file of DOTENV_FILES) {
      try {
        secrets.addAmbient(this.valuesIn(file));
      } catch {
        // A file that cannot be read is reported when a variable is looked up in it.
      }
    }
  }

  find(name: string, options: EnvOptions = {}): string | undefined {
    const own = (values: Environment): string | undefined =>
      (Object.hasOwn(values, name) && values[name]) || undefined;
    const stored = DOTENV_FILES.reduce(
      (found, file) => found ?? own(this.valuesIn(file)),
      own(this.processEnv),
    );
    const value = stored ?? this.answers.get(name);
    if (value === undefined) return undefined;
    if (options.secret ?? looksSecret(name, value)) this.secrets.addSupplied(value, name);
    else this.secrets.evidence.addReading(`env.${name}`, value);
    return value;
  }

  /** Throws a `Blocker` while the variable is missing. */
  read(name: string, options: EnvOptions = {}): string {
    const value = this.find(name, options);
    if (value !== undefined) return value;
    const blocker = remembered(this.blockers, name, () => new Blocker("env", name));
    const secret = blocker.options.secret || (options.secret ?? isSecretName(name));
    blocker.options = {
      label: options.label ?? blocker.options.label,
      default: options.default ?? blocker.options.default,
      secret,
    };
    throw blocker;
  }

  answer(blocker: Blocker, value: string): void {
    if (blocker.options.secret) this.secrets.addSupplied(value, blocker.name);
    this.answers.set(blocker.name, value);
    blocker.meet();
  }

  private valuesIn(file: string): Record<string, string> {
    const { files } = this;
    // Python projects often keep a virtual environment in a folder named .env.
    const read = (path: string): Buffer | undefined =>
      files.kindOf(path) === "file" ? files.read(path)?.bytes : undefined;
    return remembered(this.parsed, file, () => {
      const path = files.spelled(file);
      const text = (read(path) && files.readText(path)) || "";
      const values = parseDotenv(text);
      if (!text.includes("\\$") || dotenvLoaders(read, path).expanding.length === 0) return values;
      return mapStrings(values, (value) => value.replaceAll("\\$", "$"));
    });
  }
}
