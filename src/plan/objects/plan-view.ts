import { type ObjectRef, siblingAddress } from "../../project/objects.js";
import type { PlanView, Sibling } from "../../resource/types.js";
import type { PlanBuilder } from "../plan-builder.js";

export function planView(
  { project, options, declaredObjects, leftOut }: PlanBuilder,
  ref: ObjectRef,
): PlanView {
  return {
    isAllDeclared: project.objects.isAllDeclared,
    sibling<Props>(type: string, id: string): Sibling<Props> {
      const address = siblingAddress(ref, type, id);
      const indexOf = (wanted: string): number =>
        declaredObjects.findIndex((other) => other.address === wanted);
      return {
        applied: project.state.resources.get(address)?.applied as Props | undefined,
        isLeftOut: !options.isSelected(address) || leftOut.has(address),
        // This searches the whole recipe, so it is worked out only when it is read.
        get comesLater() {
          return indexOf(address) > indexOf(ref.address);
        },
      };
    },
  };
}
