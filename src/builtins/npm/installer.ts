import { join } from "node:path";
import { type Context, type ProgramOptions, RecipeError, runOrFail } from "../../provider.js";
import type { Section } from "./manifest.js";
import { type Setup, wantsClassicYarn } from "./package-manager.js";
import { isWorkspaceRoot } from "./workspace.js";

/** In CI the package managers refuse to change a lockfile, which is the very purpose of this install. */
const UNATTENDED = {
  YARN_ENABLE_IMMUTABLE_INSTALLS: "false",
  COREPACK_ENABLE_DOWNLOAD_PROMPT: "0",
  COREPACK_ENABLE_AUTO_PIN: "0",
};

/** With these, a manager agrees to work in a project whose package.json names another. */
const OVERRIDING = { COREPACK_ENABLE_STRICT: "0", SKIP_YARN_COREPACK_CHECK: "1" };

/** A setting for production would leave the dev packages out, and remove those that are there. */
function withoutProduction(env: Context["processEnv"]): Context["processEnv"] {
  const isForProduction = ([name, value]: [string, string | undefined]): boolean =>
    /^(?:npm_config|pnpm_config|yarn)_(?:prod|production|only)$/i.test(name) ||
    (name === "NODE_ENV" && value === "production");
  return Object.fromEntries(
    Object.entries(env).map((entry) => (isForProduction(entry) ? [entry[0], undefined] : entry)),
  );
}

/** The words that install all that package.json lists, and those that add packages to it. */
interface Commands {
  install: string[];
  add: string[];
  /** Where `install` runs, if not in the package's folder. */
  installIn?: string;
  /** What `install` needs in order to remove the last package. */
  whenEmpty?: string[];
  /** The flags that choose a section other than `dependencies`. */
  dev: string;
  optional: string;
}

function commandsFor(context: Context, setup: Setup, isClassicYarn: boolean): Commands {
  const long = { dev: "--save-dev", optional: "--save-optional" };
  const short = { dev: "--dev", optional: "--optional" };
  if (setup.name === "npm") {
    const install = ["install", "--no-audit", "--no-fund", "--include=dev"];
    // In a member, npm would not remove what the member no longer lists.
    return { install, installIn: join(context.root, setup.home), add: [...install, "--save"], ...long };
  }
  if (setup.name === "pnpm") {
    // Below a workspace that does not cover the folder, pnpm would install the workspace and report success.
    const isOutside = setup.isBelowWorkspace && setup.memberOf === undefined;
    const flags = ["--config.confirm-modules-purge=false", ...(isOutside ? ["--ignore-workspace"] : [])];
    return {
      install: ["install", "--no-frozen-lockfile", "--prod=false", ...flags],
      add: ["add", "--ignore-workspace-root-check", ...flags],
      ...long,
    };
  }
  if (!isClassicYarn) return { install: ["install"], add: ["add"], ...short };
  const flags = ["--non-interactive", "--production=false"];
  const isRoot = isWorkspaceRoot(context, setup.directory);
  const isAlone = !isRoot && setup.memberOf === undefined;
  return {
    install: ["install", ...flags],
    add: ["add", ...flags, ...(isRoot ? ["-W"] : [])],
    whenEmpty: isAlone ? ["--force"] : [],
    ...short,
  };
}

async function yarnMajor(context: Context, setup: Setup, options: ProgramOptions): Promise<number> {
  const { stdout } = await runOrFail("yarn", ["--version"], options);
  const version = /^\d+\.\S+/m.exec(stdout)?.[0] ?? stdout.trim();
  const major = Number.parseInt(version);
  const wantsClassic = wantsClassicYarn(context, setup);
  if (wantsClassic === undefined || wantsClassic === major < 2) return major;
  throw new RecipeError(
    `This project uses Yarn ${wantsClassic ? "1" : "2 or later"}, and \`yarn\` here is ${version}, which would rewrite its lockfile.`,
    { hint: 'Name its version as "packageManager" in package.json, and run `corepack enable`.' },
  );
}

/** One package manager, in one folder. */
export class Installer {
  private constructor(
    private readonly program: string,
    private readonly commands: Commands,
    readonly options: ProgramOptions,
    /** It is Yarn 2 or later. */
    readonly isModernYarn: boolean,
    private readonly onLine: ProgramOptions["onLine"],
  ) {}

  static async for(context: Context, setup: Setup): Promise<Installer> {
    const env = {
      ...UNATTENDED,
      ...withoutProduction(context.processEnv),
      ...(setup.isOverridden && OVERRIDING),
    };
    const options: ProgramOptions = { cwd: join(context.root, setup.directory), env, signal: context.signal };
    const yarn = setup.name === "yarn" ? await yarnMajor(context, setup, options) : 0;
    // Yarn 4 would add @types packages that no plan has shown. Earlier ones refuse a setting that they do not know.
    if (yarn >= 4) options.env["YARN_TS_ENABLE_AUTO_TYPES"] = "false";
    return new Installer(
      setup.name,
      commandsFor(context, setup, yarn === 1),
      options,
      yarn > 1,
      context.showOutput,
    );
  }

  /** `isEmpty` says that package.json lists nothing. */
  async install(isEmpty: boolean): Promise<void> {
    const { install, whenEmpty = [], installIn = this.options.cwd } = this.commands;
    await runOrFail(this.program, [...install, ...(isEmpty ? whenEmpty : [])], {
      ...this.options,
      cwd: installIn,
      onLine: this.onLine,
    });
  }

  /** `specs` are such as `ms` or `ms@next`. */
  async add(specs: string[], section: Section): Promise<void> {
    const { add, dev, optional } = this.commands;
    const flags: Partial<Record<Section, string[]>> = {
      devDependencies: [dev],
      optionalDependencies: [optional],
    };
    await runOrFail(this.program, [...add, ...(flags[section] ?? []), ...specs], {
      ...this.options,
      onLine: this.onLine,
    });
  }
}
