export type TextStep = { kind: "replacement"; target: string } | { kind: "cut"; target: string };
