export type LayoutStep = { kind: "layout" };
