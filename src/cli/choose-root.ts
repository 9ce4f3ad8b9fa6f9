import { resolve } from "node:path";
import { Prompts } from "../ui/prompts.js";

/** Asks whether the project above is meant, or the current folder. Undefined if the user stops instead. */
export async function chooseRoot(above: string, controller: AbortController): Promise<string | undefined> {
  const options = [
    { name: above, message: `${resolve(above)}  (--cwd ${above})` },
    { name: ".", message: "A separate one in this folder  (--cwd .)" },
  ];
  try {
    return await new Prompts(controller).choose(
      "There is a project above this folder. Which is meant?",
      options,
    );
  } catch (error) {
    if (controller.signal.aborted) return undefined;
    throw error;
  }
}
