import type { Json, JsonObject } from "../core/json.js";
import type { EnvOptions } from "../core/blocker.js";
import type { PackageManager } from "../core/package-managers.js";
import type { Environment } from "../core/user-folders.js";
import type { Owner } from "../edit/claim.js";
import type { Draft } from "../edit/draft.js";

export type Fields = Record<string, unknown>;

/** The part of the Standard Schema interface (valibot, zod, arktype and others) that is used here. */
export interface PropsSchema<Given, Props> {
  readonly "~standard": {
    readonly validate: (value: unknown) => SchemaResult<Props> | Promise<SchemaResult<Props>>;
    readonly types?: { readonly input: Given; readonly output: Props } | undefined;
  };
}

export interface SchemaIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

export type SchemaResult<Props> =
  { readonly value: Props; readonly issues?: undefined } | { readonly issues: readonly SchemaIssue[] };

/** What every function of a definition can use. */
export interface Context {
  /** The project's root, as an absolute path. */
  root: string;
  /** The enclosing `<Directory>`, from the root. */
  directory: string;
  signal: AbortSignal;
  /** The project is in memory, as under `mdx-recipe/testing`, so no program can run in it. */
  isSimulated: boolean;
  /** The process's environment alone. Server addresses come from here, never from a project's files. */
  processEnv: Environment;
  /** The one that the user named with `--package-manager`. */
  packageManager?: PackageManager | undefined;
  /** A variable from the environment, `.env.local` or `.env`. */
  env(name: string): string | undefined;
  /** The same, but if it is missing the resource waits while the user is asked. */
  requireEnv(name: string, options?: EnvOptions): string;
  markSecret(value: string, name: string): void;
  /** The text with each secret replaced by its name. */
  conceal(text: string): string;
  /** A file's bytes, by its path from the root, before the planned changes. */
  readFile(path: string): Buffer | undefined;
  exists(path: string): boolean;
  /** The same, asking the disk afresh. */
  existsNow(path: string): boolean;
  /** Shares a client or a listing between the resources of one run. */
  once<Value>(key: string, make: () => Value): Value;
  /** A pause that the user sees and that does not count towards the time limit. */
  wait(milliseconds: number, reason: string): Promise<void>;
  /** Shows a line of a running program beside the progress, with the known secrets masked. */
  showOutput(line: string): void;
  /** The props of the declared resources of a type that have the same parent, in document order. */
  declared<Props = Fields>(type: string): Props[];
  /** The declared file resources of a type, each with its file from the root. */
  declaredEdits<Props = Fields>(type: string): { file: string; props: Props }[];
  /** The edits of parts of one file: those that this run declares, and then the others that the state records. */
  editsOf(path: string): { type: string; props: Fields; isBuiltIn: boolean; isDeclared: boolean }[];
}

interface Definition<Given, Props> {
  type: string;
  /** Any Standard Schema. */
  props?: PropsSchema<Given, Props>;
  /** The element's React `key` is one of its props. */
  takesKey?: boolean;
  /** It takes `owner`, which the engine acts on and keeps out of its props. Only for what lives in the project's folder. */
  takesOwner?: boolean;
}

export interface ResourceContext<Props = Fields> extends Context {
  /** The outputs of the enclosing resource. */
  parent: Fields | undefined;
  /** The outputs of the nearest enclosing resource of each type. */
  ancestors: Record<string, Fields>;
  /** What the state holds, if a recipe has applied this resource before. */
  recorded:
    | {
        props: Props;
        identity: JsonObject;
        /** A recipe created it, and saw that succeed. */
        created: boolean;
        /** A create, or a destroy, was sent and its answer not seen. */
        isUnconfirmed: boolean;
        isBeingDeleted: boolean;
        /** A write was begun, and its `finish` has not been seen to succeed. */
        isUnfinished: boolean;
      }
    | undefined;
  /** The plan has been approved. What was read while planning may be out of date. */
  isApplying: boolean;
  /** A recipe created the parent, and did not adopt it. */
  isParentOurs: boolean;
  /** Under `validate`, where no request may be made. */
  isOffline: boolean;
  /** The rest of the plan. Only `check` has it, and not under `validate`. */
  plan?: PlanView;
  /** For what a create or an update had to leave undone, where that is no failure. */
  warn(message: string, hint?: string): void;
}

/** Adds what this run does to the other resources that have the same parent. */
export interface DestroyContext<Props = Fields> extends ResourceContext<Props> {
  isDestroyedToo(type: string, id: string): boolean;
  /** The props that it is given or put back to. Undefined if the run leaves it alone. */
  propsAfter<Other = Fields>(type: string, id: string): Other | undefined;
}

/** What a plan knows of another resource that has the same parent. */
export interface Sibling<Props = Fields> {
  /** Its props as they were last applied. */
  applied: Props | undefined;
  /** `--only` or `--skip` leaves it out. */
  isLeftOut: boolean;
  /** It is declared further down, so it is applied later. */
  comesLater: boolean;
}

export interface PlanView {
  sibling<Props = Fields>(type: string, id: string): Sibling<Props>;
  /** False while a part of the recipe waits, and so may yet declare more. */
  isAllDeclared: boolean;
}

export interface Difference {
  field: string;
  from?: unknown;
  to?: unknown;
  /** The change loses content, so it needs the same consent as a deletion. */
  loses?: boolean;
  /** The change can only be made by destroying the object and creating it again. */
  replaces?: boolean;
}

export interface ResourceDefinition<Given, Props, Outputs> extends Definition<Given, Props> {
  /** The type that it must be nested in. */
  parent?: string;
  id(props: Props, context: Context): string;
  /** Its line in the plan. */
  title?(props: Props): string;
  /** The current object. Undefined only if it is truly absent: any failure must throw. */
  read(context: ResourceContext<Props>, props: Props): Promise<Outputs | undefined>;
  create(context: ResourceContext<Props>, props: Props): Promise<Outputs>;
  /** Without it, a difference replaces the object. */
  update?(
    context: ResourceContext<Props>,
    props: Props,
    current: NoInfer<Outputs>,
  ): Promise<NoInfer<Outputs> | void>;
  /**
   * The second half of each create and update, such as publishing what was saved. If a run ends between the two,
   * the next has `recorded.isUnfinished`, and `diff` must then report what is left to do.
   */
  finish?(
    context: ResourceContext<Props>,
    props: Props,
    current: NoInfer<Outputs>,
  ): Promise<NoInfer<Outputs>>;
  /** The resources with the same parent whose create or update must come before this one's `finish`. */
  finishAfter?(props: Props, current: NoInfer<Outputs>): { type: string; id: string }[];
  /** Without it, the object is left in place. */
  destroy?(context: ResourceContext<Props>, current: NoInfer<Outputs>): Promise<unknown>;
  /** By default each given prop is compared with the field of the same name. */
  diff?(props: Props, current: NoInfer<Outputs>, context: ResourceContext<Props>): Difference[];
  /** Throws at plan time for what would fail later. `context.parent` is undefined if the parent is yet to be created. */
  check?(
    context: ResourceContext<Props>,
    props: Props,
    current: NoInfer<Outputs> | undefined,
  ): void | Promise<void>;
  /** Throws at plan time for a destroy that would fail. */
  checkDestroy?(context: DestroyContext<Props>, current: NoInfer<Outputs>): void | Promise<void>;
  /** The props that would put an adopted object back. By default, the fields of the same names. */
  originalProps?(current: NoInfer<Outputs>, props: Props): Props;
  /** Props that are objects whose keys are managed one by one, so that each key has an original of its own. */
  keyedProps?: readonly string[];
  /** The fields that the plan lists for a new object. By default, its props. */
  describeCreate?(props: Props): Fields;
  /** What its deletion does, for the plan. Undefined if the object stays. */
  describeDestroy?(props: Props): string | undefined;
  /** Props and outputs that are secret. */
  secrets?: readonly string[];
  /** The outputs that the state keeps, to know the object again. By default `id`. */
  identity?: readonly string[];
  /** It lives in the project's folder, not on a service, so deleting it needs no extra consent. */
  local?: boolean;
  /** Deleting the parent deletes it too. */
  goesWithParent?: boolean;
  /** What an adopted object held may be committed, so that a teammate can put it back. */
  sharesOriginal?: boolean;
}

export type Resolution = "keep" | "overwrite" | "markers";

export interface EditContext<Applied = Fields, Memo = Json> extends Context {
  /** What this edit last applied here, and what it remembered then. */
  previous: { applied: Applied; memo: Memo | undefined; adopted: boolean; sharedWith: string[] } | undefined;
  /** Keeps what `revert` will need. Wrap whatever was the user's in `privately()`. */
  remember(memo: Memo): void;
  /** Declares that the edit changes a value that was there, and does not add one. */
  overwrote(): void;
  /** The user's word on losing their content. Undefined until they give it: then go on as if to overwrite. */
  conflict(reason: string, options?: { markers?: boolean }): Resolution | undefined;
  /** A remark beside the change. */
  note(text: string): void;
  warn(message: string, hint?: string): void;
  /** The file's text with the other declared edits taken back. */
  withoutEdits(): string;
}

export interface LoadContext extends Context {
  /** A file beside the recipe that declares the resource, or a URL. */
  readSource(reference: string): Promise<Buffer>;
  /** The props that were typed in the recipe as a literal URL. */
  literalUrls: string[];
  warn(message: string, hint?: string): void;
  /** Ends the load for now. The resource is planned once the rest has been applied. */
  afterApply(what: string): never;
  /** Whether the resource would not be written again if the user has deleted it, so that it needs no value then. */
  staysDeleted(): Promise<boolean>;
}

export interface TaskEdit {
  applied: Fields;
  isRemoval: boolean;
}

/** What a task works with. Paths start at the root, and each read asks the disk afresh. */
export interface TaskFiles {
  read(path: string): Draft;
  write(draft: Draft): void;
  /** For what the task had to leave undone, where that is no failure. */
  warn(message: string, hint?: string): void;
}

export interface Task {
  /** Its line in the plan. */
  title: string;
  /** Files that it may change, from the root, so that they can be put back. `keys` narrows that within a JSON file. */
  touches: { path: string; keys?: string[] }[];
  /** What a rollback cannot take back. */
  leaves: string;
  run(files: TaskFiles): Promise<void>;
  /** Removes what the task has left, when its file is deleted. */
  tearDown?: Pick<Task, "title" | "run"> | undefined;
}

/** A resource that works on one file's bytes, text or parsed document. */
export interface FileResourceDefinition<
  Given,
  Props,
  Loaded = Props,
  Applied = Loaded,
  Memo = Json,
> extends Definition<Given, Props> {
  /** The file, from the enclosing `<Directory>`. */
  file(props: Props, context: Context): string;
  /** Tells it from the other edits of its type to that file. */
  id?(props: Props, context: Context): string;
  /** What stands beside the file's name in the plan. By default the id. */
  detail?(applied: NoInfer<Applied>): string;
  /** For a type whose id is its content: one that is dropped and one that is added in the same slot are one, changed. */
  slot?(applied: NoInfer<Applied>): string | undefined;
  /** The `slot` counts with no `owner` too. */
  updatesInPlace?: boolean;
  /** The prop that a fenced code block or a text, as the only child, stands for. */
  childrenProp?: string;
  /** The secrets among its props, by name. */
  secretsIn?(props: Props): Record<string, string>;
  /** Fetches what the edit needs, so that `apply` can be pure. */
  load?(context: LoadContext, props: Props, file: string): Loaded | Promise<Loaded>;
  /** Loads the code that `apply` and `revert` need. */
  prepare?(): Promise<unknown>;
  /** What the state keeps, where that is less than the loaded props. */
  snapshot?(props: NoInfer<Loaded>, owner?: Owner): Applied;
  apply(file: Draft, props: NoInfer<Loaded>, context: EditContext<NoInfer<Applied>, Memo>): void;
  /** Only for an `apply` that changes the file by itself. The editors of `mdx-recipe/edit` need none. */
  revert?(file: Draft, applied: NoInfer<Applied>, context: EditContext<NoInfer<Applied>, Memo>): void;
  /** `whole` is folded before the edits of parts. `folder` makes a folder, in which its children work. */
  covers?: "part" | "whole" | "folder";
  /** Whether it wants no file there, so that no other resource may write one. */
  isAbsent?(applied: NoInfer<Applied>): boolean;
  /** Where the file moves to, from the enclosing `<Directory>`. The engine moves it, and never calls `apply`. */
  destination?(props: Props): string;
  /** Whether a file that was made to hold such edits holds nothing any more. */
  isBlank?(text: string): boolean;
  /** It changes nothing, and only keeps its file from being destroyed. A row of the plan would seem to be about the file, so it has none. */
  onlyHolds?: boolean;
  /** Every value in the file is masked in diffs, as in a dotenv file. */
  masksValues?: boolean;
  /** Work to do once the file is written, for all its changed edits of this type. `--no-install` leaves it out. */
  install?(context: Context, file: string, edits: TaskEdit[]): Task | Promise<Task>;
}

/** Where a definition came from: its file or package with the name that it is exported by, and a hash of its functions. */
export type Provenance = { module?: string | undefined; code?: string | undefined };
type Defined = Provenance & { isBuiltIn?: boolean };

export type AnyResource = ResourceDefinition<unknown, Fields, Fields> & Defined & { kind: "crud" };
export type AnyFileResource = FileResourceDefinition<unknown, Fields, Fields, Fields> &
  Defined & { kind: "file" };
export type AnyDefinition = AnyResource | AnyFileResource;
