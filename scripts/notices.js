import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** A package that is a bundle itself, as Prettier is, has the notices of what it holds in a second file. */
const NOTICE_FILES = [/^licen[cs]e/i, /^third-party-notices/i];

/** The licences of every package that went into the bundles. Packages with the very same text are listed above it. */
export function noticesFor(metafiles) {
  const inputs = metafiles.flatMap((metafile) =>
    Object.values(metafile.outputs).flatMap((output) => Object.keys(output.inputs)),
  );
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []));
  const packagesByText = new Map();
  for (const folder of [...folders].sort()) {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    const files = NOTICE_FILES.flatMap(
      (pattern) => readdirSync(folder).find((file) => pattern.test(file)) ?? [],
    );
    const text = files.map((file) => readFileSync(join(folder, file), "utf8").trim()).join("\n\n");
    packagesByText.set(text, [...(packagesByText.get(text) ?? []), `${name} ${version} (${license})`]);
  }
  const notices = [...packagesByText].map(([text, packages]) => `${packages.join("\n")}\n\n${text}`);
  return `${notices.join(`\n\n${"-".repeat(80)}\n\n`)}\n`;
}
