import { join, posix } from "node:path";
import { type Draft, loadEditors, openDocument } from "../../edit.js";
import { isObject, type JsonObject, RecipeError, sameJson } from "../../provider.js";
import { Installer } from "./installer.js";
import type { Job } from "./job.js";
import { REGISTRY_SPEC, type Section, SECTIONS, specIn } from "./manifest.js";
import { removeModulesIfEmpty } from "./tidy-modules.js";
import type { Unpinned } from "./unpinned.js";
import { findInstalled, verifyInstall } from "./verify.js";
import { isWorkspaceRoot } from "./workspace.js";

/** Installers write these in a form of their own, and that is no change to keep. */
const NORMALISED = new Set<string>([
  ...SECTIONS,
  "bin",
  "workspaces",
  "dependenciesMeta",
  "peerDependenciesMeta",
]);

function fieldsOf(manifest: Draft): JsonObject {
  const value = openDocument(manifest, "json").read([]);
  return isObject(value) ? (value as JsonObject) : {};
}

function sameSections(left: JsonObject, right: JsonObject): boolean {
  return SECTIONS.every((section) => sameJson(left[section] ?? {}, right[section] ?? {}));
}

/** The range that the same package has outside `peerDependencies`, which a peer's range must allow. */
function rangeBesidePeer(planned: JsonObject, { name, section }: Unpinned): string | undefined {
  if (section !== "peerDependencies") return undefined;
  const specs = SECTIONS.flatMap((other) => (other === section ? [] : (specIn(planned, other, name) ?? [])));
  return specs.find((spec) => new RegExp(REGISTRY_SPEC).test(spec) && /\d/.test(spec));
}

/**
 * Has the manager choose each range, by the project's own settings. Managers disagree on what to do with a name that
 * is listed already, so the names are taken out first, and added as new ones.
 */
async function addUnpinned(
  job: Job,
  installer: Installer,
  planned: Draft,
  unpinned: Unpinned[],
): Promise<void> {
  const { files, manifestPath } = job;
  const without = fieldsOf(files.read(manifestPath));
  for (const { name } of unpinned)
    for (const section of SECTIONS) if (isObject(without[section])) delete without[section][name];
  const bare = files.read(manifestPath);
  bare.text = JSON.stringify(without, null, /^[ \t]+/m.exec(bare.text)?.[0] ?? 2);
  files.write(bare);

  // A manager adds to one section at a time. The install that follows puts the rest where they belong.
  const isAll = (section: Section): boolean => unpinned.every((one) => one.section === section);
  const hasOptional = unpinned.some(({ section }) => section === "optionalDependencies");
  let section: Section = isAll("devDependencies") ? "devDependencies" : "dependencies";
  if (hasOptional) section = "optionalDependencies";
  await installer.add(
    unpinned.map(({ spec }) => spec),
    section,
  );
  const added = fieldsOf(files.read(manifestPath));
  for (const { name, section: declared, spec } of unpinned) {
    const chosen = specIn(added, section, name);
    const isTag = chosen === undefined || chosen === "latest" || spec === `${name}@${chosen}`;
    const installed = isTag ? (await findInstalled(job, installer, [name])).get(name) : undefined;
    const range = isTag ? installed && `^${installed}` : chosen;
    if (!range)
      throw new RecipeError(`${job.setup.name} reported success, and did not add ${name}.`, {
        hint: "Check that the package exists, and that no setting such as dry-run keeps it from being installed.",
      });
    openDocument(planned, "json").replace([declared, name], range);
  }
}

/** An installer sorts and reformats package.json. Only what an install script has added to it is kept. */
function putManifestBack({ files, manifestPath }: Job, planned: Draft): void {
  const ours = fieldsOf(planned);
  const document = openDocument(planned, "json");
  for (const [key, value] of Object.entries(fieldsOf(files.read(manifestPath)))) {
    if (value === undefined || NORMALISED.has(key) || sameJson(value, ours[key])) continue;
    if (key in ours) document.replace([key], value);
    else document.insert([key], value, {});
  }
  if (files.read(manifestPath).text !== planned.text) files.write(planned);
}

/** Without a lockfile of its own, Yarn 2 and later take a folder for a stray part of the project above it. */
function markOwnProject({ files, setup }: Job): void {
  const lockfile = files.read(posix.join(setup.directory, "yarn.lock"));
  if (setup.memberOf !== undefined || lockfile.exists) return;
  lockfile.bytes = Buffer.alloc(0);
  files.write(lockfile);
}

/** Yarn 1 passes over a member that lacks either, and reports success. */
function requireIdentity({ manifestPath, declared }: Job, manifest: JsonObject): void {
  const missing = ["name", "version"].find((field) => !manifest[field]);
  if (missing === undefined || declared.length === 0) return;
  throw new RecipeError(
    `${manifestPath} has no "${missing}", and Yarn 1 installs nothing for such a member.`,
    {
      hint: `Give it one, for example with <NPMPackageJson name="${missing}" value="…" />.`,
    },
  );
}

export async function runInstall(job: Job): Promise<void> {
  const { context, files, setup, manifestPath } = job;
  await loadEditors("json");
  const planned = files.read(manifestPath);
  const installer = await Installer.for(context, setup);
  if (installer.isModernYarn) markOwnProject(job);
  else if (setup.name === "yarn" && setup.memberOf !== undefined) requireIdentity(job, fieldsOf(planned));

  const unknown: Unpinned[] = [];
  for (const one of job.unpinned) {
    const range = rangeBesidePeer(fieldsOf(planned), one);
    if (range === undefined) unknown.push(one);
    else openDocument(planned, "json").replace([one.section, one.name], range);
  }
  if (unknown.length > 0) await addUnpinned(job, installer, planned, unknown);
  const isDone = unknown.length > 0 && sameSections(fieldsOf(planned), fieldsOf(files.read(manifestPath)));
  putManifestBack(job, planned);
  if (!isDone) {
    await installer.install(sameSections(fieldsOf(planned), {}));
    putManifestBack(job, planned);
  }
  await verifyInstall(job, installer, fieldsOf(planned));
  if (sameSections(fieldsOf(planned), {}) && !isWorkspaceRoot(context, setup.directory))
    removeModulesIfEmpty(join(context.root, setup.directory));
  for (const lockfile of setup.passedOver)
    files.warn(
      `${lockfile} is now out of date, since ${setup.name} has installed.`,
      "Delete it, if the project has changed its package manager.",
    );
}
