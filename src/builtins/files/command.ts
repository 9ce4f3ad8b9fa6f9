import { posix } from "node:path";
import * as v from "valibot";
import {
  commandLine,
  defineResource,
  type Json,
  projectProgramOptions,
  RecipeError,
  type ResourceContext,
  runOrFail,
  runProgram,
} from "../../provider.js";
import { filled, program, words } from "../props.js";

const invocation = v.pipe(
  v.union(
    [v.pipe(words, v.nonEmpty()), v.object({ run: filled, args: v.optional(words, []) })],
    'Expected a program and its arguments, such as ["git", "status"]',
  ),
  v.transform((given) => (Array.isArray(given) ? given : [given.run, ...given.args])),
);

const props = v.object({
  run: program,
  args: v.optional(words, []),
  creates: v.optional(filled),
  unless: v.optional(invocation),
  undo: v.optional(invocation),
});
type Props = v.InferOutput<typeof props>;

type Outputs = {
  /** Its guard held after it ran, so the guard can tell whether it is needed again, as on another clone. */
  guarded: boolean;
  /** Commands with one guard do one job, so one that takes another's place does not have that job undone. */
  id?: Json | undefined;
};

function guardedOutputs(
  { directory, recorded }: ResourceContext<Props>,
  { creates, unless }: Props,
): Outputs {
  const guard =
    creates === undefined ? [directory, ...(unless ?? [])].join(" ") : posix.join(directory, creates);
  return { guarded: true, id: recorded?.identity["id"] ?? guard };
}

async function guardHolds(context: ResourceContext<Props>, { creates, unless }: Props): Promise<boolean> {
  if (creates !== undefined && context.existsNow(posix.join(context.directory, creates))) return true;
  const [check, ...args] = unless ?? [];
  if (check === undefined || context.isSimulated) return false;
  // The program, or the folder, may be one that this run has yet to make.
  const holds = await runProgram(check, args, projectProgramOptions(context)).then(
    ({ succeeded }) => succeeded,
    () => false,
  );
  context.signal.throwIfAborted();
  return holds;
}

export const Command = defineResource({
  type: "Command",
  takesOwner: true,
  props,
  local: true,
  identity: ["guarded", "id"],
  id({ run, args }, { directory, conceal }) {
    return conceal(`${directory === "." ? "" : `${directory}#`}${commandLine(run, args)}`);
  },
  title: ({ run, args }) => `$ ${commandLine(run, args)}`,
  describeCreate: ({ creates, unless }) => ({ creates, unless }),
  describeDestroy: ({ undo }) => undo && `runs ${commandLine(undo[0] ?? "", undo.slice(1))}`,
  diff: () => [],
  async read(context, given): Promise<Outputs | undefined> {
    const { recorded } = context;
    if (recorded?.created && !recorded.identity["guarded"]) return { guarded: false };
    if (recorded?.created && !given.creates && !given.unless) return guardedOutputs(context, given);
    return (await guardHolds(context, given)) ? guardedOutputs(context, given) : undefined;
  },
  async create(context, given): Promise<Outputs> {
    if (!context.isSimulated) await runOrFail(given.run, given.args, projectProgramOptions(context));
    return (await guardHolds(context, given)) ? guardedOutputs(context, given) : { guarded: false };
  },
  async destroy(context) {
    const [run, ...args] = context.recorded?.props.undo ?? [];
    if (run === undefined || context.isSimulated) return;
    if (!context.existsNow(context.directory)) {
      throw new RecipeError(
        `The folder ${context.directory} is gone, so \`${commandLine(run, args)}\` cannot run there.`,
        {
          hint: "Make the folder again, or pass --forget with the command's address.",
        },
      );
    }
    await runOrFail(run, args, projectProgramOptions(context));
  },
});
