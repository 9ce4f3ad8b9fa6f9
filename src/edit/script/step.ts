export type ScriptStep = { kind: "jsx"; target: string } | { kind: "unimport"; target: string };
