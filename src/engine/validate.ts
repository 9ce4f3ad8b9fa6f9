import { isUrl } from "../core/download.js";
import { type Problem, toProblem } from "../core/problem.js";
import { unknownProps } from "../define/check-props.js";
import type { AnyDefinition } from "../define/types.js";
import { tidyProblems } from "../plan/assemble.js";
import { gatherCandidates } from "../plan/candidates.js";
import { Planning } from "../plan/planning.js";
import { DEFINITION } from "../render/resource.js";
import { unknownComponent } from "../render/runtime.js";
import type { Host } from "../source/evaluate.js";
import { type Opening, openRecipe, type OpenRecipe } from "./open-recipe.js";

/** Names and props, in every branch, taken or not. */
function staticProblems({ graph }: OpenRecipe, { globals }: Host): Problem[] {
  return [...(graph?.modules.values() ?? [])].flatMap(({ file, compiled }) =>
    compiled.elements.flatMap(({ name, line, column, props }): Problem[] => {
      const at = { file, line, column };
      if (!(name in globals))
        return [toProblem(unknownComponent(name, [...Object.keys(globals), ...compiled.components]), at)];
      const definition = (globals[name] as { [DEFINITION]?: AnyDefinition })[DEFINITION];
      const own = props.filter((prop) => prop !== "key" && prop !== "children");
      return unknownProps(definition?.type ?? name, definition?.props, own).map(({ message, hint }) => ({
        message,
        hint,
        ...at,
      }));
    }),
  );
}

/** Checks a recipe with its defaults, against no project and no service. */
export async function validate(opening: Opening): Promise<{ errors: Problem[]; warnings: Problem[] }> {
  const { world, request } = opening;
  world.objects.isOffline = true;
  const recipe = await openRecipe(opening, request.recipe ?? "");
  const { id, rendering, content } = recipe;
  rendering.render(content);
  const outline = await rendering.settle({ takeDefaults: true });
  rendering.unmount();
  const planning = new Planning(world, {
    install: false,
    isPartial: false,
    isSelected: () => true,
    isSkipped: () => false,
    resolutionFor: () => undefined,
  });
  const readSource: OpenRecipe["readSource"] = async (reference, at) =>
    isUrl(reference) ? Buffer.from(reference) : recipe.readSource(reference, at);
  for (const { declaration } of (await gatherCandidates(planning, [{ id, outline, readSource }])).values()) {
    if (declaration.kind !== "crud" || declaration.reference) continue;
    try {
      await declaration.definition.check?.(
        world.objects.contextFor(declaration),
        declaration.props,
        undefined,
      );
    } catch (error) {
      planning.fail(error, declaration.at);
    }
  }
  const errors = [
    ...staticProblems(recipe, request.host),
    ...outline.problems,
    ...rendering.inputs.problems.values(),
    ...planning.errors,
  ];
  return { errors: tidyProblems(errors), warnings: planning.warnings };
}
