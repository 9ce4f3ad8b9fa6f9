import { startContentful } from "../servers/contentful.js";
import { startGithub } from "../servers/github.js";
import { withFamilyCases } from "./cases/index.js";
import { custom, local } from "./contract-cases.js";
import { remote } from "./contract-remote-cases.js";
import { started } from "./environment.js";
import { Project } from "./project.js";

export const resources = withFamilyCases({ ...local, ...custom, ...remote });
export const cases = Object.entries(resources).flatMap(([type, byName]) =>
  Object.entries(byName).map(([name, fields]) => [type, name, { flags: [], ...fields }]),
);

export async function worldFor(name, { mdx, files, existing, arrange }) {
  const [github, contentful] = await Promise.all([started(startGithub()), started(startContentful())]);
  github.addRepository("octo/old");
  contentful.addSpace("old");
  const env = { ...github.env, ...contentful.env };
  if (existing) await new Project({}, env).apply(existing);
  const project = new Project({ ...files, "recipe.mdx": mdx }, env);
  // Contentful counts every write to an object, so putting a value back cannot put its version back.
  const ignored = name.startsWith("replaces") ? ["version", "publishedVersion"] : [];
  const services = () =>
    JSON.stringify([github.repositories, github.projects, contentful.spaces], (key, value) => {
      if (ignored.includes(key)) return undefined;
      return value instanceof Map ? [...value] : value;
    });
  const world = {
    project,
    github,
    contentful,
    look: () => [project.files(), JSON.parse(services())],
    writes: () => [...github.writes(), ...contentful.writes()],
  };
  arrange?.(world);
  return world;
}
