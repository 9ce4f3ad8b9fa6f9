import { posix } from "node:path";
import { looksSecret } from "../../core/secrets.js";
import { isDotenvFile, parseDotenv } from "../../edit/dotenv.js";
import { ifPresent } from "../../core/disk.js";
import { textOrEmpty } from "../../core/encoding.js";
import type { PlanBuilder } from "../plan-builder.js";

/** Taking a line out of `.gitignore` can lay bare a dotenv file that the user has since put secrets in. */
export async function warnOfExposedSecrets(builder: PlanBuilder): Promise<void> {
  const { files } = builder.project;
  const writes = builder.writes();
  for (const { path, before, after } of writes) {
    if (posix.basename(path) !== ".gitignore" || !before) continue;
    const folder = posix.dirname(path);
    const names = ifPresent(() => files.disk.readdirSync(files.absolute(folder))) ?? [];
    for (const name of names.filter(isDotenvFile)) {
      const { default: ignore } = await import("ignore");
      const [was, is] = [before, after].map((rules) => ignore().add(textOrEmpty(rules?.bytes)).ignores(name));
      const file = posix.join(folder, name);
      if (!was || is || files.kindOf(file) !== "file") continue;
      const planned = writes.find((write) => write.path === file);
      const entry = planned ? planned.after : files.read(file);
      const variables = Object.entries(parseDotenv(textOrEmpty(entry?.bytes)));
      if (variables.some(([variable, value]) => looksSecret(variable, value)))
        builder.warnings.push({
          message: `${file} holds a secret, and ${path} will no longer ignore it.`,
          hint: `Add ${name} to ${path} yourself before you commit.`,
        });
    }
  }
}
