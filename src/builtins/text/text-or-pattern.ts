import * as v from "valibot";
import { isRegExp } from "../../provider.js";
import { filled } from "../props.js";

export const textOrPattern = v.union([filled, v.custom<RegExp>(isRegExp)], "Expected a string or a RegExp");
