import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { freePort } from "../ports.js";
import { fromNpm } from "../tools.js";
import { demand } from "../trial.js";

const DEBIAN = "/usr/lib/postgresql";
/** PostgreSQL does not run as root. */
const NOBODY = 65534;

/** Migrates, and then writes and reads a row through the modules that the recipe wrote. */
async function writesAndReads(trial) {
  const folderOf = async (glob) => dirname((await trial.succeed("git", "ls-files", glob)).stdout.trim());
  const folder = await folderOf("*db/schema.*");
  const project = trial.at(await folderOf("*drizzle.config.js"));
  await project.passes("db:generate");
  await project.passes("db:migrate");
  trial.write(
    `${folder}/planted.ts`,
    `import { db } from "./index.js";
import { notes } from "./schema.js";

db.insert(notes).values({ text: "A planted note" })
  .then(() => db.select().from(notes))
  .then((rows) => { console.log(JSON.stringify(rows)); process.exit(); });
`,
  );
  const { stdout } = await project.succeed(fromNpm("tsx@4", "tsx"), trial.path(`${folder}/planted.ts`));
  demand(stdout.includes('[{"id":1,"text":"A planted note"}]'), `The row did not come back:\n${stdout}`);
  return project;
}

export const drizzle = {
  async prove(trial) {
    const file = (await writesAndReads(trial)).read("local.db");
    demand(
      file.startsWith("SQLite format 3") && file.includes("A planted note"),
      "The row is not in the file.",
    );
  },
};

async function startPostgres(trial) {
  if (!fs.existsSync(DEBIAN)) throw new Error("This pair needs Debian's or Ubuntu's package postgresql.");
  const folder = fs.mkdtempSync(join(tmpdir(), "recipe-postgres-"));
  const user = process.getuid() === 0 ? { uid: NOBODY, gid: NOBODY } : {};
  if (user.uid) fs.chownSync(folder, NOBODY, NOBODY);
  const run = (program, ...args) =>
    execFileSync(join(DEBIAN, fs.readdirSync(DEBIAN).at(-1), "bin", program), args, {
      ...user,
      cwd: folder,
      encoding: "utf8",
      stdio: "pipe",
    });
  const port = await freePort();
  run("initdb", "--pgdata=data", "--username=app", "--auth=trust", "--no-sync");
  run("pg_ctl", "start", "--pgdata=data", "--log=log", "-o", `-h 127.0.0.1 -p ${port} -k ${folder}`);
  trial.cleanUps.push(() => {
    run("pg_ctl", "stop", "--pgdata=data", "--mode=immediate");
    fs.rmSync(folder, { recursive: true });
  });
  const url = `postgres://app:planted-word-42@127.0.0.1:${port}/postgres`;
  return { url, query: (sql) => run("psql", url, "--tuples-only", "--command", sql) };
}

export const drizzleOnPostgres = {
  recipes: ["drizzle"],
  on: ["next", "nest", "express"],
  async prepare(trial) {
    trial.postgres = await startPostgres(trial);
    const asked = await trial.recipe("plan", "drizzle", "--input", "database=postgresql");
    demand(asked.missing[0]?.name === "DATABASE_URL", "It does not ask for DATABASE_URL.");
    trial.env.DATABASE_URL = trial.postgres.url;
    return ["--input", "database=postgresql"];
  },
  async prove(trial) {
    // The address must come from .env, as it does on a user's machine. Next.js reads that file by itself.
    const loader = trial.starter.name === "next" ? {} : { DATABASE_URL: undefined };
    await writesAndReads(trial.with(loader));
    demand(
      trial.postgres.query("select text from notes").includes("A planted note"),
      "The server lacks the row.",
    );
  },
};
