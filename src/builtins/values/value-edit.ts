// What JsonValue, YamlValue and JsConfig have in common.
import * as v from "valibot";
import {
  describePath,
  type Draft,
  type Format,
  isCode,
  type KeyPath,
  type Placement,
  removeValue,
  type SetOptions,
  setValue,
} from "../../edit.js";
import { type Context, type EditContext, type Json, RecipeError } from "../../provider.js";
import { filled, keyPlace } from "../props.js";
import { keyPath } from "./key-path.js";

const flag = v.optional(v.boolean());

export function valueEntries<Value extends v.GenericSchema<unknown, Json>>(value: Value) {
  const optional = v.optional(value);
  return {
    file: filled,
    path: v.optional(keyPath, ""),
    value: optional,
    replace: flag,
    append: flag,
    prepend: flag,
    before: optional,
    after: optional,
    ...keyPlace,
    distinct: flag,
    absent: flag,
    ifPresent: flag,
  };
}

export interface ValueProps {
  file: string;
  path: KeyPath;
  value?: Json | undefined;
  replace?: boolean | undefined;
  append?: boolean | undefined;
  prepend?: boolean | undefined;
  before?: Json | undefined;
  after?: Json | undefined;
  beforeKey?: string | undefined;
  afterKey?: string | undefined;
  distinct?: boolean | undefined;
  absent?: boolean | undefined;
  ifPresent?: boolean | undefined;
}

export function needsValue<Props extends { value?: unknown; absent?: boolean | undefined }>() {
  return v.check<Props, string>(
    ({ value, absent }) => absent === true || value !== undefined,
    'needs the prop "value"',
  );
}

function placementOf({ prepend, before, after }: ValueProps): Placement | undefined {
  if (prepend) return "first";
  if (before !== undefined) return { before };
  return after === undefined ? undefined : { after };
}

export function isAboutItems(props: ValueProps): boolean {
  if (props.absent) return props.value !== undefined;
  return props.append === true || placementOf(props) !== undefined;
}

/** Each of these rules out the others in its row. */
const EXCLUSIVE: (keyof ValueProps)[][] = [
  ["append", "replace"],
  ["beforeKey", "afterKey"],
  ["prepend", "before", "after", "replace", "absent"],
];

function checkFlags(props: ValueProps): void {
  for (const names of EXCLUSIVE) {
    const [first, second] = names.filter((name) => props[name] !== undefined && props[name] !== false);
    if (second)
      throw new RecipeError(`A value cannot have both "${first}" and "${second}".`, {
        hint: "Keep one of the two.",
      });
  }
}

function shown(value: Json | undefined): string {
  const text = isCode(value) ? value.$code : value;
  return typeof text === "string" ? text : JSON.stringify(text);
}

/** `pathOf` gives the whole path, which may start at a named export. */
export function valueEdit<Props extends ValueProps>(pathOf: (props: Props) => KeyPath = ({ path }) => path) {
  // Each item that an array gains is a resource of its own.
  const label = (props: Props): string =>
    isAboutItems(props)
      ? `${describePath(pathOf(props))}[${shown(props.value)}]`
      : describePath(pathOf(props)) || ".";
  return {
    takesOwner: true,
    file: ({ file }: Props) => file,
    id: (props: Props, context: Context) => context.conceal(label(props)),
    detail: (props: Props) => describePath(pathOf(props)),
    slot: (props: Props) => (isAboutItems(props) && !props.absent ? describePath(pathOf(props)) : undefined),
  };
}

export function applyValue(
  file: Draft,
  format: Format,
  props: ValueProps,
  context: Pick<EditContext, "note" | "warn">,
): void {
  checkFlags(props);
  const { path, value = null, replace, absent, before, after } = props;
  // The address names what is removed, while the file's name for it may go with its import.
  if (absent) return removeValue(file, format, path, { value: props.value, id: "" });
  const usualMode = replace ? "replace" : "merge";
  const options: SetOptions = {
    mode: isAboutItems(props) ? "append" : usualMode,
    place: placementOf(props),
    beforeKey: props.beforeKey,
    afterKey: props.afterKey,
    isDistinct: props.distinct,
    ifPresent: props.ifPresent,
    onMisplaced: (item) =>
      context.warn(
        `In ${file.path}, ${shown(item)} is listed already, but not ${before === undefined ? "after" : "before"} ${shown(before ?? after)}.`,
        "It stays where it is. Move it by hand if the order matters.",
      ),
  };
  if (setValue(file, format, path, value, options)) return;
  const holder = describePath(isAboutItems(props) ? path : path.slice(0, -1));
  context.note(`nothing is done, since there is no ${(file.exists && holder) || file.path}`);
}
