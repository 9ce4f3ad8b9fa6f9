import { tmpdir } from "node:os";
import { type Context, runProgram } from "../../provider.js";
import type { Server } from "./server.js";

export async function findToken(context: Context, { host, tokenVariables }: Server): Promise<string> {
  for (const name of tokenVariables) {
    const given = context.env(name);
    if (given !== undefined) return given;
  }
  // Asking by host means that github.com's token is never sent to another server.
  const args = ["auth", "token", "--hostname", host];
  const options = { cwd: tmpdir(), env: context.processEnv, signal: context.signal };
  const fromGh = context.isSimulated
    ? undefined
    : await context.once("gh auth token", () => runProgram("gh", args, options).catch(() => undefined));
  const name = tokenVariables.includes("GITHUB_TOKEN") ? "GITHUB_TOKEN" : "GH_ENTERPRISE_TOKEN";
  const token =
    (fromGh?.succeeded && fromGh.stdout.trim()) ||
    context.requireEnv(name, { label: "GitHub token", secret: true });
  context.markSecret(token, name);
  return token;
}
