import type { Json } from "../../core/json.js";
import { isRefused } from "../claim.js";
import type { Draft } from "../draft.js";
import { openDocument } from "../editors.js";
import { namedExport, rootOf, wrapperArgument } from "../values/path-keys.js";
import { resolvePath } from "../values/resolve-path.js";
import { setValue } from "../values/set-value.js";
import { type CallStep, type Step, targetOf } from "../steps.js";
import { ShapeError } from "../values/document.js";

export interface WrapOptions {
  /** The arguments after the config. An object is merged into the one that the call has. */
  args?: Json[] | undefined;
  /** By default the default export, or `module.exports`. */
  exportName?: string | undefined;
}

/** Whether a function takes any number of handlers, so that new ones join those that it has. */
function takesHandlers(callee: string): boolean {
  return /(?:^|\.)(?:sequence|compose|chain|pipe)$/.test(callee);
}

function dropOutdated(file: Draft, call: CallStep, argumentCount: number): void {
  const isWanted = (step: Step): boolean => {
    if (step.kind === "call") return targetOf(step) === targetOf(call);
    const root = "path" in step ? rootOf(step.path[0]) : undefined;
    return (
      root?.wrapper === undefined || (root.wrapper === call.callee && (root.argument ?? 1) <= argumentCount)
    );
  };
  file.steps.takeBack(file.steps.earlier.filter((step) => !isWanted(step)));
}

/** Makes sure that what a JavaScript file exports goes through a call of `callee`. */
export function wrapExport(
  file: Draft,
  callee: string,
  { args = [], exportName = "default" }: WrapOptions = {},
): void {
  const path = exportName === "default" ? [] : [namedExport(exportName)];
  const step: CallStep = { kind: "call", format: "js", path, callee };
  dropOutdated(file, step, args.length);
  const document = openDocument(file, "js");
  const root = resolvePath(document, path) ?? [];
  const isThere = document.isWrappedBy(root, callee);
  const claim = { target: targetOf(step) ?? "", value: callee, name: `the call of ${callee}` };
  if (isRefused(file.steps.claim({ ...claim, found: isThere ? "same" : "nothing" })) && !isThere) return;
  if (!isThere) {
    const maker = document.makerOf(callee);
    if (maker && document.isWrappedBy(root, maker))
      throw new ShapeError(
        `${file.path} cannot be edited safely: it already uses ${maker}, with other options.`,
      );
    const earlier = file.steps.earlier.find((other) => other.kind === "call");
    if (earlier) file.steps.supersede(earlier);
    const how = document.reshape(root, "expression");
    if (how) file.steps.add({ kind: "reshape", format: "js", path, how });
    document.wrap(root, callee);
    file.steps.add(step);
  }
  if (args.length > 0 && !document.isWrappedBy(root, callee, { isCalled: true }))
    throw new ShapeError(
      `${file.path} cannot be edited safely: it uses ${callee} in a way that has no place for arguments.`,
    );
  if (takesHandlers(callee)) {
    const list = [wrapperArgument(exportName, callee)];
    setValue(file, "js", list, args, { mode: "append", within: list });
    return;
  }
  for (const [index, value] of args.entries()) {
    const argument = [wrapperArgument(exportName, callee, index + 1)];
    setValue(file, "js", argument, value, { within: argument });
  }
}
