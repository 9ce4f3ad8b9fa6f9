import { readdirSync } from "node:fs";
import { resolve } from "node:path";
import type { InkScreen } from "../ui/ink-screen.js";
import type { Conversation, Reporter } from "../ui/operator.js";
import type { RecipesOnOffer } from "../ui/prompts/questions.js";
import type { Flags } from "./flags.js";
import { canDraw } from "./screen.js";
import type { Session } from "./session.js";

async function recipesOnOffer(session: Session, flags: Flags): Promise<RecipesOnOffer> {
  const { builtInsWithFit } = await import("./fit.js");
  const builtIn = await builtInsWithFit(session, flags);
  session.controller.signal.throwIfAborted();
  return { local: readdirSync(".").filter((name) => name.endsWith(".mdx")), builtIn };
}

/** `flags` are read when the picker opens, by when the root has been chosen. */
export async function openConversation(
  session: Session,
  reporter: Reporter,
  flags: Flags,
): Promise<Conversation> {
  const { controller } = session;
  const offer = (): Promise<RecipesOnOffer> => recipesOnOffer(session, flags);
  if (!canDraw(flags))
    return (await import("../ui/plain-conversation.js")).plainConversation(reporter, controller, offer);
  const { LiveConversation } = await import("../ui/live-conversation.js");
  return new LiveConversation(reporter.screen as InkScreen, reporter, controller, offer);
}

/** Asks whether the project above is meant, or the current folder. Undefined if the user stops instead. */
export async function chooseRoot(
  above: string,
  { ask }: Conversation,
  { controller }: Session,
): Promise<string | undefined> {
  const options = [
    { value: above, label: `${resolve(above)}  (--cwd ${above})` },
    { value: ".", label: "A separate one in this folder  (--cwd .)" },
  ];
  try {
    return String(
      await ask({
        kind: "select",
        message: "There is a project above this folder. Which is meant?",
        options,
      }),
    );
  } catch (error) {
    if (controller.signal.aborted) return undefined;
    throw error;
  }
}
