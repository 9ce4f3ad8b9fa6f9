import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** Where the terms of the usual licences begin, after the lines that name the holders of the copyright. */
const TERMS =
  /Permission is hereby granted|Permission to use, copy|Redistribution and use|Apache License\s+Version/;

function textOf(folder, pattern) {
  const file = readdirSync(folder).find((name) => pattern.test(name));
  return file ? readFileSync(join(folder, file), "utf8").trim() : "";
}

/** A package that is a bundle itself, as Prettier is, has the notices of what it holds in a second file. */
function noticesIn(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const held = textOf(folder, /^third-party-notices/i)
    .replace(/^> ?/gm, "")
    .split(/^-{40}$/m)
    .filter(Boolean);
  const own = `${name} ${version} (${license})\n\n${textOf(folder, /^licen[cs]e/i)}`;
  return [own, ...held.map((notice) => `In ${name}: ${notice.trim()}`)];
}

/** The licences of every package that went into the bundles. Terms that several have stand once, below all of them. */
export function noticesFor(metafiles) {
  const inputs = metafiles.flatMap((metafile) =>
    Object.values(metafile.outputs).flatMap((output) => Object.keys(output.inputs)),
  );
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []));
  const groups = new Map();
  for (const notice of [...folders].sort().flatMap(noticesIn)) {
    const start = Math.max(0, notice.search(TERMS));
    const terms = notice.slice(start);
    const words = terms.replace(/\s+/g, " ");
    if (!groups.has(words)) groups.set(words, { holders: [], terms });
    groups.get(words).holders.push(notice.slice(0, start).trim());
  }
  const sections = [...groups.values()].map(({ holders, terms }) => [...holders, terms].join("\n\n").trim());
  return `${sections.join(`\n\n${"-".repeat(80)}\n\n`)}\n`;
}
