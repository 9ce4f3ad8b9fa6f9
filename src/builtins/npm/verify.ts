// A package manager can exit with 0 and have installed nothing, so its word is not taken for it.
import { join, posix } from "node:path";
import { type JsonObject, RecipeError, runOrFail } from "../../provider.js";
import type { Installer } from "./installer.js";
import { SECTIONS, specIn } from "./manifest.js";
import { allows } from "./ranges.js";
import type { Job } from "./job.js";
import { foldersAbove, PNPM_WORKSPACE } from "./workspace.js";

type Place = Pick<Job, "context" | "files" | "setup">;

/** Under Plug'n'Play the packages are in archives, which only the project's own resolver can read. */
const READ_THROUGH_PNP = `
const [resolver, ...names] = process.argv.slice(1);
const api = require(resolver);
api.setup();
const manifestOf = (name) => {
  try {
    return require("fs").readFileSync(api.resolveToUnqualified(name + "/package.json", process.cwd() + "/"), "utf8");
  } catch {
    return "";
  }
};
console.log(JSON.stringify(names.map((name) => (manifestOf(name) ? JSON.parse(manifestOf(name)).version ?? "" : null))));`;

/** From the package's folder up to its home. A copy that lies further up is another project's. */
function searchedFolders({ context, setup: { directory, home } }: Place): string[] {
  const folders = [directory, ...foldersAbove(context, directory)];
  return folders.slice(0, folders.indexOf(home) + 1);
}

function versionInModules(place: Place, name: string): string | undefined {
  const manifest = searchedFolders(place)
    .map((folder) => place.files.read(posix.join(folder, "node_modules", name, "package.json")))
    .find(({ exists }) => exists);
  return manifest && String((JSON.parse(manifest.text) as JsonObject)["version"] ?? "");
}

/** The version of each package that resolves from the folder. It is empty for a package that has none. */
export async function findInstalled(
  place: Place,
  installer: Installer,
  names: string[],
): Promise<Map<string, string>> {
  const { context, files, setup } = place;
  const resolver = [".pnp.cjs", ".pnp.js"]
    .map((name) => posix.join(setup.home, name))
    .find((path) => files.read(path).exists);
  let versions: (string | null | undefined)[] = names.map((name) => versionInModules(place, name));
  const usesResolver = resolver !== undefined && (installer.isModernYarn || versions.includes(undefined));
  if (usesResolver && names.length > 0) {
    const args = ["-e", READ_THROUGH_PNP, "--", join(context.root, resolver), ...names];
    const { stdout } = await runOrFail(process.execPath, args, installer.options);
    versions = JSON.parse(stdout) as (string | null)[];
  }
  const found = new Map<string, string>();
  for (const [index, name] of names.entries()) {
    const version = versions[index];
    if (typeof version === "string") found.set(name, version);
  }
  return found;
}

function textsOf({ files }: Place, paths: string[]): string[] {
  return paths.flatMap((path) => files.read(path).bytes?.toString() ?? []);
}

/** A project may force a version that the package's own range does not allow. */
function hasOverrides(place: Place): boolean {
  const paths = ["package.json", PNPM_WORKSPACE].map((name) => posix.join(place.setup.home, name));
  return textsOf(place, paths).some((text) => /(?:"overrides"|"resolutions"|^overrides)\s*:/m.test(text));
}

/** A package that was found and passed over is in the lockfile. One that the registry lacks is not. */
function wasPassedOver(place: Place, name: string): boolean {
  const entry = new RegExp(`node_modules/${name}"|(?:^|[\\s"'/])${name}@`.replaceAll(".", "\\."), "m");
  const lockfiles = textsOf(
    place,
    place.setup.lockfiles.filter((path) => !path.endsWith(".lockb")),
  );
  return lockfiles.length === 0 || lockfiles.some((text) => entry.test(text));
}

/** Throws unless each declared package resolves from its folder. A peer is for the package's user to provide. */
export async function verifyInstall(job: Job, installer: Installer, manifest: JsonObject): Promise<void> {
  const { files, setup, declared } = job;
  const sections = SECTIONS.filter((section) => section !== "peerDependencies");
  const listed = declared.flatMap((name) => {
    const specs = sections.flatMap((section) => specIn(manifest, section, name) ?? []);
    return specs.length > 0 ? [{ name, specs }] : [];
  });
  const installed = await findInstalled(
    job,
    installer,
    listed.map(({ name }) => name),
  );
  const faults: string[] = [];
  for (const { name, specs } of listed) {
    const version = installed.get(name);
    const isOptional = specIn(manifest, "optionalDependencies", name) !== undefined;
    if (version === undefined && isOptional && wasPassedOver(job, name)) {
      files.warn(
        `The optional package ${name} is declared, and was not installed.`,
        "It may be for another system, or its install script may have failed.",
      );
    } else if (version === undefined) faults.push(`${name}@${specs[0]} is not installed`);
    else if (!specs.some((spec) => allows(spec, version)) && !hasOverrides(job))
      faults.push(`${name} is at ${version}, not ${specs[0]}`);
  }
  if (faults.length === 0) return;
  const folder = setup.directory === "." ? "" : ` in ${setup.directory}`;
  throw new RecipeError(`${setup.name} reported success, but${folder} ${faults.join(", and ")}.`, {
    hint: `Check that the version exists, and ${setup.name}'s settings for one that skips packages, such as dry-run or package-lock-only.`,
  });
}
