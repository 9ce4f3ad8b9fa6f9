import type { ReactNode } from "react";
import * as v from "valibot";
import { isRegExp } from "../../core/json.js";
import type { InputOptions } from "../../core/blocker.js";
import { type Position, positionOf } from "../../core/problem.js";
import { checkProps } from "../../resource/check-props.js";
import type { Fields } from "../../resource/types.js";
import type { Inputs } from "./inputs.js";
import { host, problemNode } from "./boundary.js";
import { ORIGIN, originOf, TAKES_ORIGIN } from "./resource.js";

export interface InputProps extends InputOptions {
  /** Gatsby Recipes named an input by its `key`, which works here too. */
  name?: string;
}

const scalar = v.union([v.string(), v.number()]);

const inputSchema = v.pipe(
  v.object({
    name: v.pipe(v.string(), v.nonEmpty("It is empty")),
    type: v.optional(v.picklist(["text", "number", "confirm", "select", "multiselect", "secret"])),
    label: v.optional(v.string()),
    default: v.optional(v.union([scalar, v.boolean(), v.array(scalar)])),
    options: v.optional(
      v.array(v.union([scalar, v.object({ value: scalar, label: v.optional(v.string()) })])),
    ),
    instance: v.optional(v.boolean()),
    validate: v.optional(
      v.custom((value) => typeof value === "function" || isRegExp(value), "Expected a function or a RegExp"),
    ),
  }),
  v.check(
    ({ type, options }) => !type?.endsWith("select") || Boolean(options?.length),
    `needs options, such as options={["a", "b"]}`,
  ),
  v.check(
    ({ type, instance }) => !(instance && type === "secret"),
    "cannot be both a secret and an instance, since the answer is committed as the instance's name",
  ),
);

function declareInput(elementProps: InputProps): ReactNode {
  const { at, key } = originOf(elementProps);
  const { [ORIGIN]: _origin, name = key, ...options } = elementProps as InputProps & { [ORIGIN]?: unknown };
  const { problems } = checkProps("Input", inputSchema, { name, ...options });
  if (problems.length > 0) return problemNode(problems.map((problem) => ({ ...problem, ...positionOf(at) })));
  return host({ kind: "input", name: String(name), options, at });
}

/** Tells `inputs` of an `<Input>` as soon as its element is made. */
export function announceInput(inputs: Inputs, { key, name = key, ...options }: Fields, at: Position): void {
  if (v.is(inputSchema, { name, ...options })) inputs.foresee(String(name), options, at);
}

/** Declares a question. It may stand before or after its readers. */
export const Input: (props: InputProps) => ReactNode = Object.assign(declareInput, { [TAKES_ORIGIN]: true });
