// How a recorded recipe, and the folder beside it, are known.

export const RECORDED_FIELD = "recordedFrom";

export function besideFolderOf(recipe: string): string {
  return recipe.replace(/\.mdx$/, ".files");
}

export function isRecorded(recipe: Buffer): boolean {
  return new RegExp(`^---\\r?\\n${RECORDED_FIELD}:`).test(recipe.toString("latin1", 0, 40));
}
