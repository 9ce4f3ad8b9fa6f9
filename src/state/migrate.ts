// Format 1 kept a memo of its own shape for each built-in edit. Format 2 keeps steps.
import { isObject, type Json, toJson } from "../core/json.js";
import type { Private } from "../core/secrets.js";
import { traceOfText } from "../edit/file-step.js";
import type { Binding, Format, KeyPath, Original, Step } from "../edit/steps.js";
import type { ResourceRecord } from "./state.js";

type OldValueStep = { path: string[]; value?: Json; isItem?: boolean; blank?: string; was?: Original };
type OldPluginMemo = { added?: OldValueStep[]; options?: OldValueStep[]; wasBareName?: boolean };
type OldVariableMemo = { wrote: { value: Private<string>; sha256?: string }; was?: Private<string> };
type OldFileMemo = { content?: Private<string>; mode?: number };

type HoldsSecret = (text: string) => boolean;
/** Undefined if the record has not the shape of that built-in, and so is a recipe's own type of the same name. */
type Converter = (record: ResourceRecord, holdsSecret: HoldsSecret) => Step[] | undefined;

/** A range or a tag, as the installer may have written it in place of the recipe's. */
const REGISTRY_SPEC = "^[^:/]*$";

function valueSteps(format: Format, old: OldValueStep[] = [], prefix: KeyPath = []): Step[] {
  return old.flatMap(({ path: keys, value, isItem, blank, was }): Step[] => {
    const path = [...prefix, ...keys];
    const isRoot = path.length === 0 && !isItem;
    const holder = isItem ? path : path.slice(0, -1);
    const spacing: Step[] =
      blank === undefined || isRoot ? [] : [{ kind: "spacing", format, path: holder, blank }];
    const undo = { was, blank: isRoot ? blank : undefined };
    if (value === undefined) return [...spacing, { kind: "container", format, path, ...undo }];
    if (isItem) return [...spacing, { kind: "item", format, path, value }];
    return [...spacing, { kind: "value", format, path, value, ...undo }];
  });
}

function values(format: Format): Converter {
  return ({ memo }) => (Array.isArray(memo) ? valueSteps(format, memo as OldValueStep[]) : undefined);
}

const packages: Converter = (record, holdsSecret) =>
  values("json")(record, holdsSecret)?.map((step) =>
    step.kind === "value" && (!step.was || step.value === "latest")
      ? { ...step, accepts: REGISTRY_SPEC, isProvisional: step.value === "latest" || undefined }
      : step,
  );

const plugin: Converter = ({ memo, applied }) => {
  if (!isObject(memo) || "$private" in memo) return undefined;
  const { added, options, wasBareName } = memo as OldPluginMemo;
  const { name, key = null } = applied as { name: string; key?: string };
  // Format 1 could lose the step of an entry that it had added with options. The props still tell what it wrote.
  if (added && !added.some((step) => step.isItem)) {
    const value = toJson({ resolve: name, options: applied["options"], __key: key ?? undefined });
    const isBare = Object.keys(value).length === 1;
    return valueSteps("js", [...added, { path: ["plugins"], isItem: true, value: isBare ? name : value }]);
  }
  const entry: KeyPath = ["plugins", { match: { resolve: name, __key: key } }];
  const wrap: Step[] = wasBareName ? [{ kind: "wrap", format: "js", path: entry, field: "resolve" }] : [];
  return [...valueSteps("js", added), ...wrap, ...valueSteps("js", options, entry)];
};

const imports: Converter = ({ memo }) =>
  Array.isArray(memo) ? (memo as Binding[]).map((binding) => ({ kind: "import", binding })) : undefined;

function lines(prop: string): Converter {
  return ({ memo, applied: { [prop]: text } }) =>
    memo === undefined && typeof text === "string" ? [{ kind: "lines", text }] : undefined;
}

const variable: Converter = ({ memo, applied }) => {
  if (!isObject(memo) || !("wrote" in memo)) return undefined;
  const { wrote, was } = memo as OldVariableMemo;
  return [{ kind: "variable", name: String(applied["name"]), ...wrote, was }];
};

const wholeFile: Converter = ({ memo = {}, applied }, holdsSecret) => {
  const { text, sha256 } = applied as { text?: string; sha256?: string };
  if (!isObject(memo) || "$private" in memo || (text ?? sha256) === undefined) return undefined;
  const { content: was, mode } = memo as OldFileMemo;
  return [
    { kind: "file", ...(text === undefined ? { sha256 } : traceOfText(text, holdsSecret(text))), was, mode },
  ];
};

const CONVERTERS = new Map<string, Converter>([
  ["Directory", ({ applied }) => (Object.keys(applied).length === 0 ? [] : undefined)],
  ["EnvVar", variable],
  ["File", wholeFile],
  ["GatsbyPlugin", plugin],
  ["GatsbyShadowFile", wholeFile],
  ["GatsbySiteMetadata", values("js")],
  ["GitIgnore", lines("name")],
  ["JsConfig", values("js")],
  ["JsImport", imports],
  ["JsonValue", values("json")],
  ["NPMPackage", packages],
  ["NPMPackageJson", values("json")],
  ["NPMScript", values("json")],
  ["Text", lines("content")],
  ["YamlValue", values("yaml")],
]);

/** With those above, all the built-in types of format 1. Any other is a recipe's own, whatever is built in today. */
const OBJECT_TYPES = new Set([
  "Command",
  "ContentfulApiKey",
  "ContentfulContentType",
  "ContentfulEntry",
  "ContentfulEnvironment",
  "ContentfulSpace",
  "GithubLabel",
  "GithubProject",
  "GithubProjectColumn",
  "GithubRepo",
]);

/** A record of format 1, as format 2 has it. */
export function migrateRecord(record: ResourceRecord, holdsSecret: HoldsSecret): ResourceRecord {
  const wasBuiltIn = CONVERTERS.has(record.type) || OBJECT_TYPES.has(record.type);
  if (record.file === undefined || record.origin === "adopted")
    return wasBuiltIn ? record : { ...record, definedBy: {} };
  const steps = CONVERTERS.get(record.type)?.(record, holdsSecret);
  if (!steps) return { ...record, definedBy: {}, steps: [{ kind: "custom", order: record.order }] };
  const numbered = steps.map((step) => ({ ...step, order: step.kind === "file" ? 0 : record.order }));
  return { ...record, memo: undefined, steps: numbered.length > 0 ? numbered : undefined };
}
