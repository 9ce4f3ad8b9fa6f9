import * as v from "valibot";
import { defineFileResource } from "../../provider.js";
import { filled } from "../props.js";

// The engine makes and prunes folders, as it does for any file's parents.
export const Directory = defineFileResource({
  type: "Directory",
  takesOwner: true,
  props: v.object({ path: filled }),
  covers: "folder",
  file: ({ path }) => path,
  snapshot: () => ({}),
  apply() {},
});
