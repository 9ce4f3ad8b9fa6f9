import { Reply, serve } from "../servers/server.js";
import { started } from "./environment.js";
import { Project } from "./project.js";

export const STYLESHEET = '@import "tailwindcss";\n\n:root {\n  --radius: 1rem;\n}\n';

/** An item with one file in the `ui` folder. */
export function ui(name, content, more = {}) {
  const files = [{ path: `registry/new-york-v4/ui/${name}.tsx`, type: "registry:ui", content }];
  return { name, type: "registry:ui", files, ...more };
}

/** An item that needs no components.json. */
export function universal(name, contents, more = {}) {
  const files = Object.entries(contents).map(([target, content]) => ({
    path: "file",
    type: "registry:file",
    target,
    content,
  }));
  return { name, type: "registry:item", files, ...more };
}

/** Serves each item by its name, in any folder. A test may change `items` and `others` later. */
export async function startRegistry(list = []) {
  const items = Object.fromEntries(list.map((item) => [item.name, item]));
  const others = {};
  const server = await started(
    serve(({ path }) => others[path] ?? items[/([^/]+)\.json$/.exec(path)?.[1]] ?? new Reply(404, {})),
  );
  return { ...server, items, others, env: { REGISTRY_URL: `${server.url}/r` } };
}

export const json = (value) => `${JSON.stringify(value, null, 2)}\n`;

export function settings({ tailwind, ...others } = {}) {
  return json({
    style: "new-york",
    rsc: true,
    tsx: true,
    tailwind: {
      config: "",
      css: "src/app.css",
      baseColor: "neutral",
      cssVariables: true,
      prefix: "",
      ...tailwind,
    },
    iconLibrary: "lucide",
    aliases: {
      components: "@/components",
      utils: "@/lib/utils",
      ui: "@/components/ui",
      lib: "@/lib",
      hooks: "@/hooks",
    },
    ...others,
  });
}

export function appFiles(given = {}) {
  return {
    "package.json": json({ name: "app", dependencies: { react: "^19.0.0", tailwindcss: "^4.0.0" } }),
    "tsconfig.json": json({ compilerOptions: { paths: { "@/*": ["./src/*"] } } }),
    "components.json": settings(given),
    "src/app.css": STYLESHEET,
    "src/lib/utils.ts": 'export const cn = (...names) => names.join(" ")\n',
  };
}

export class ItemProject extends Project {
  add(item, ...flags) {
    return this.perform("run", `shadcn:${item}`, "--yes", "--no-install", ...flags);
  }

  async expectAdded(item, ...flags) {
    const result = await this.add(item, ...flags);
    expect(result).toExit(0);
    return result;
  }

  async takeOut(item) {
    const result = await this.perform("destroy", `shadcn:${item}`, "--yes", "--no-install");
    expect(result).toExit(0);
    return result;
  }

  /** Expects exit 1 with nothing written, and gives the error with its hint. */
  async refusal(item) {
    const before = this.everything();
    const result = await this.add(item);
    expect(result).toExit(1);
    expect(this.everything()).toEqual(before);
    return result.errors.map(({ message, hint }) => `${message} ${hint}`).join("\n");
  }
}

/** A project that is set up for shadcn, and a registry with these items. */
export async function appWith(items, given = {}, files = {}) {
  const registry = await startRegistry(items);
  return { registry, project: new ItemProject({ ...appFiles(given), ...files }, registry.env) };
}
