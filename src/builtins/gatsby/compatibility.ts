import { type Answer, useInput } from "../../provider.js";

/** Gatsby Recipes named a recipe for its telemetry with this. It does nothing here. */
export function Config(_props: Record<string, unknown>): null {
  return null;
}

/** The value of the `<Input>` with this `key` or `name`. */
export function useInputByKey<Value extends Answer = string>(key: string): Value {
  return useInput<Value>(key);
}
