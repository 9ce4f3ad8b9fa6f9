import { RecipeError, toProblem } from "../core/problem.js";
import type { DeclaredCheck } from "../recipe/render/tree.js";
import type { RunContext } from "./open-recipe.js";
import { redacted } from "./present.js";

/** Throws for the first check that fails, so that the run rolls back, unless the user chooses to keep it. */
export async function runChecks(context: RunContext, checks: DeclaredCheck[]): Promise<void> {
  const { request, operator, project } = context;
  project.files = project.files.reopen();
  for (const [done, { title, directory, verify }] of checks.entries()) {
    operator.onProgress?.(redacted({ title, done, total: checks.length }, request.secrets));
    try {
      await verify(project.context(directory));
    } catch (error) {
      project.signal.throwIfAborted();
      const message = `A check failed: ${toProblem(error).message}`;
      const isKept = await operator.keepDespite?.(redacted({ message }, request.secrets));
      if (isKept === undefined)
        throw new RecipeError(message, {
          hint: "Mend the cause and run again, or pass --no-check to keep the changes as they are.",
        });
      // The user has seen its output.
      if (!isKept) throw new RecipeError(`The check \`${title}\` failed.`);
      project.warn({ message: `The changes were kept, although the check \`${title}\` failed.` });
    }
  }
}
