/** Marks a value for `<JsConfig>` or `<GatsbyPlugin>` as source code, not a string. */
export function code(source: string): { $code: string } {
  return { $code: source };
}
