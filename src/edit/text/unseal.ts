import { isSealed, privately, SEALED } from "../../core/secrets.js";
import { known } from "./candidates.js";
import { fillingsOf, locate } from "./locate.js";
import type { TextStep } from "./step.js";
import type { TextView } from "./text-view.js";

/** The step with the secrets that the file has in the holes of its sites. */
export function unsealSites(step: TextStep, view: TextView, learn: (secret: string) => void): TextStep {
  const secrets = new Map<string, string>();
  const sites = locate(view, step).map((found) => {
    const { site, state, range } = found;
    if (state !== "held" || known(site.text) !== undefined) return site;
    for (const [name, text] of fillingsOf(view, found)) if (isSealed(name)) secrets.set(name, text);
    return { ...site, text: privately(view.slice(range)) };
  });
  for (const secret of secrets.values()) learn(secret);
  const edit = step.edit.map((part) => part.replace(SEALED, (seal) => secrets.get(seal) ?? seal));
  return { ...step, edit, sites };
}
