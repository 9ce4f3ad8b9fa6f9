export type PathStep = { kind: "deletion"; target: string } | { kind: "move"; target: string };
