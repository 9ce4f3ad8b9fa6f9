export type CssStep = { kind: "css"; target: string };
