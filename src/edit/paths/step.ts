import type { Private } from "../../core/secrets.js";

/** The file came from the path `target`. `was`, in base64, and `mode` are those of a file that it replaced. */
export type PathStep = { kind: "move"; target: string; was?: Private<string>; mode?: number };
