import { isUrl } from "../core/urls.js";
import { type Problem, toProblem } from "../core/problem.js";
import { unknownProps } from "../resource/check-props.js";
import { definitionOf } from "../resource/component.js";
import { tidyProblems } from "../plan/assemble.js";
import { gatherCandidates } from "../plan/candidates.js";
import type { OpenRecipe } from "../plan/goal.js";
import { PlanBuilder } from "../plan/plan-builder.js";
import { unknownComponent } from "../recipe/render/runtime.js";
import type { Host } from "../recipe/source/evaluate.js";
import { type RunContext, loadRecipe } from "./open-recipe.js";

/** Names and props, in every branch, taken or not. */
function staticProblems({ graph }: OpenRecipe, { globals }: Host): Problem[] {
  return [...(graph?.modules.values() ?? [])].flatMap(({ file, compiled }) =>
    compiled.elements.flatMap(({ name, line, column, props }): Problem[] => {
      const at = { file, line, column };
      if (!(name in globals))
        return [toProblem(unknownComponent(name, [...Object.keys(globals), ...compiled.components]), at)];
      const definition = definitionOf(globals[name]);
      const ofEngine = ["key", "children", ...(definition?.takesOwner ? ["owner"] : [])];
      const own = props.filter((prop) => !ofEngine.includes(prop));
      return unknownProps(definition?.type ?? name, definition?.props, own).map(({ message, hint }) => ({
        message,
        hint,
        ...at,
      }));
    }),
  );
}

/** Checks a recipe with its defaults, against no project and no service. */
export async function validate(context: RunContext): Promise<{ errors: Problem[]; warnings: Problem[] }> {
  const { project, request } = context;
  project.objects.isOffline = true;
  const recipe = await (await loadRecipe(context, request.recipes[0] ?? "")).open();
  const { id, rendering, content } = recipe;
  rendering.render(content);
  const outline = await rendering.settle({ takeDefaults: true });
  rendering.unmount();
  const builder = new PlanBuilder(project, {
    install: false,
    isPartial: false,
    leaveOut: new Map(),
    isSelected: () => true,
    isSkipped: () => false,
    resolutionFor: () => undefined,
  });
  const readSource: OpenRecipe["readSource"] = async (reference, at) =>
    isUrl(reference) ? Buffer.from(reference) : recipe.readSource(reference, at);
  for (const { declaration } of (await gatherCandidates(builder, [{ id, outline, readSource }])).values()) {
    if (declaration.kind !== "crud" || declaration.reference) continue;
    try {
      await declaration.definition.check?.(
        project.objects.contextFor(declaration),
        declaration.props,
        undefined,
      );
    } catch (error) {
      builder.fail(error, declaration.at);
    }
  }
  const errors = [
    ...staticProblems(recipe, request.host),
    ...outline.problems,
    ...rendering.inputs.problems.values(),
    ...builder.errors,
  ];
  return { errors: tidyProblems(errors), warnings: builder.warnings };
}
