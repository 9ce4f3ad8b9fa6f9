import type { Json, JsonObject } from "../../core/json.js";
import type { Private } from "../../core/secrets.js";

/** An import was removed. It has the target of the step that adds the same import, so each lies on the other. */
export type UnimportStep = { kind: "unimport"; target: string; from: string; was?: Private<string> };
/** A component was given a script to hold imports. `opening` is its tag or its fence. */
export type ScriptBlockStep = { kind: "script"; target: string; opening: string; isScaffolding: true };

type InJsx = { kind: "jsx"; target: string; element: string; wrapper: string };
/** The wrapper was written with these props. `isOnly` says that the file had no other element of its name. */
export type JsxWrapperStep = InJsx & { props: JsonObject; isOnly: boolean };
/** A prop was set on a wrapper that was there. */
export type JsxPropStep = InJsx & { prop: string; value: Json; was?: string | Private<string> };

export type ScriptStep = UnimportStep | ScriptBlockStep | JsxWrapperStep | JsxPropStep;
