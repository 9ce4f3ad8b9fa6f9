import { parseAllDocuments } from "yaml";

/** The editor refuses a file of several documents, which is valid all the same. */
export function isYamlStream(text: string): boolean {
  return parseAllDocuments(text, { uniqueKeys: false }).every(({ errors }) => errors.length === 0);
}
