import * as v from "valibot";
import { commandLine, defineCheck, projectProgramOptions, runOrFail } from "../../provider.js";
import { program, words } from "../props.js";

export const Check = defineCheck({
  type: "Check",
  props: v.object({ run: program, args: v.optional(words, []) }),
  title: ({ run, args }) => commandLine(run, args),
  verify: (context, { run, args }) => runOrFail(run, args, projectProgramOptions(context)),
});
