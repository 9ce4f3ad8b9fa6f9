import { existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";

/** What the managers and the tools keep in node_modules for themselves. */
const BOOKKEEPING = /^\.(?:package-lock\.json|bin|cache|tmp|vite.*|pnpm.*|modules\.yaml|yarn-.*|bun)$/;

/** A manager leaves its own files when the last package goes, and git would show them once nothing ignores the folder. */
export function removeModulesIfEmpty(folder: string): void {
  const modules = join(folder, "node_modules");
  if (!existsSync(modules)) return;
  const isEmpty = readdirSync(modules, { withFileTypes: true }).every(
    (entry) =>
      BOOKKEEPING.test(entry.name) ||
      (entry.isDirectory() && readdirSync(join(modules, entry.name)).length === 0),
  );
  if (isEmpty) rmSync(modules, { recursive: true, force: true, maxRetries: 3 });
}
