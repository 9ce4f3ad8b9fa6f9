import { createHash, hash } from "node:crypto";

export function sha256(content: string | Uint8Array): string {
  // `hash` leaves no native object for the garbage collector, but Node has it only from 20.12.
  if (typeof hash === "function") return hash("sha256", content);
  return createHash("sha256").update(content).digest("hex");
}
