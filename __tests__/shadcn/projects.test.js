// What a project's settings and layout make of an item.
import {
  appFiles,
  appWith,
  ItemProject,
  json,
  settings,
  startRegistry,
  STYLESHEET,
  ui,
  universal,
} from "../support/shadcn.js";

const DOT = "src/components/ui/dot.tsx";
const dot = ui(
  "dot",
  'import { cn } from "@/lib/utils"\n\nexport const Dot = () => <i className={cn("cn-menu-target")}><IconPlaceholder lucide="Dot" /></i>\n',
);
const messages = ({ warnings }) => warnings.map(({ message }) => message);

test.each([
  [{ tailwind: { prefix: "tw-" } }, /sets "tailwind\.prefix" to "tw-"/],
  [{ tailwind: { cssVariables: false } }, /sets "tailwind\.cssVariables" to false/],
  [{ rtl: true }, /sets "rtl" to true/],
  [{ menuColor: "default-translucent" }, /sets "menuColor" to "default-translucent"/],
  [{ iconLibrary: "radix" }, /sets "iconLibrary" to "radix"/],
  [{ iconLibrary: "tabler" }, /an icon with no name for "iconLibrary": "tabler"/],
  [{ density: "tight" }, /has the setting "density", which is not known/],
  [{ tailwind: { important: true } }, /has the setting "tailwind\.important"/],
  [
    { aliases: { components: "~/x", utils: "@/lib/utils" } },
    /The alias "~\/x" in components\.json leads to no folder/,
  ],
  [
    { aliases: { components: "@/components", utils: "@/lib/utils", hook: "@/use" } },
    /has the setting "aliases\.hook"/,
  ],
  [
    { registries: { "@acme": { url: "http://127.0.0.1:9/{name}.json", header: {} } } },
    /has the setting "registries\.@acme\.header"/,
  ],
  [{ aliases: undefined }, /it has no "aliases"/],
])("%j is refused by name", async (given, message) => {
  const { project } = await appWith([dot], given);
  expect(await project.refusal("dot")).toMatch(message);
});

test("a universal item is added whatever the settings, and no other without them", async () => {
  const { project } = await appWith([dot, universal("note", { "~/NOTE.md": "Hi\n" })], { rtl: true });
  await project.expectAdded("note");
  project.remove("components.json");
  expect(await project.refusal("dot")).toMatch(
    /dot needs components\.json, and there is none\. Run `npx shadcn init`/,
  );
});

test.each([
  [{ name: "it", type: "registry:font" }, /registry:font, which is not supported/],
  [{ name: "it", type: "registry:base" }, /registry:base, which is not supported/],
  [ui("it", "export const A = (p) => <B asChild={p.is}><a /></B>\n"), /uses asChild on line 1/],
  [ui("it", "export namespace A { export const b = 1 }\n"), /a namespace with code/],
  [
    { ...ui("it"), files: [{ path: "m.ts", type: "registry:lib", target: "~/middleware.ts", content: "1" }] },
    /Next 16 calls proxy/,
  ],
  [ui("it", "1", { css: { a: { top: "0" } } }), /the stylesheet "none\.css" does not exist/],
])("what cannot be transformed is refused: %#", async (item, message) => {
  const given = { style: "base-nova", tsx: false, tailwind: { css: "none.css" } };
  const { project } = await appWith([item], given, {
    "package.json": json({ dependencies: { next: "^16.0.0" } }),
  });
  expect(await project.refusal("it")).toMatch(message);
});

test("what is left out has a warning", async () => {
  const files = [
    { path: "page.tsx", type: "registry:page", target: "app/a/page.tsx", content: "export {}\n" },
    { path: "ui/empty.tsx", type: "registry:ui" },
  ];
  const tailwind = { config: { theme: { extend: { animation: { a: "a 1s" } } } } };
  const { project } = await appWith([{ name: "it", type: "registry:block", files, tailwind }]);
  expect(messages(await project.expectAdded("it"))).toEqual([
    "The page app/a/page.tsx of it is left out.",
    "ui/empty.tsx of it has no content, and is left out.",
    "it has settings for Tailwind 3 only, which are left out.",
  ]);
});

test("under Base UI, a part of Radix or of the item itself keeps its asChild", async () => {
  const kept = [
    'import * as Pop from "@radix-ui/react-popover"',
    'import { Tooltip } from "radix-ui"',
    'import { Button } from "@/components/ui/button"',
    "const Close = Pop.Close",
    "export const A = (p) => <Close asChild={p.is}><a /></Close>",
    "export const B = () => <Tooltip.Trigger asChild><a>b</a></Tooltip.Trigger>",
  ].join("\n");
  const nested = (button) => `${kept}\nexport const C = () => <Pop.Trigger asChild>${button}</Pop.Trigger>\n`;
  const item = ui("dot", nested("<Button asChild><a>c</a></Button>"));
  const { project } = await appWith([item], { style: "base-nova" });
  await project.expectAdded("dot");
  expect(project.read(DOT)).toBe(nested("<Button render={<a />} nativeButton={false}>c</Button>"));
});

test.each(["dot.jsx", "dot/index.tsx"])(
  "a file that is imported by the same name as %s has a warning",
  async (name) => {
    const yours = `src/components/ui/${name}`;
    const { project } = await appWith([dot], {}, { [yours]: "export const Dot = 1\n" });
    expect(messages(await project.expectAdded("dot"))).toEqual([
      `${DOT} of dot is imported by the same name as ${yours}, so one hides the other.`,
    ]);
  },
);

test("a file whose extension changes in an update has no such warning", async () => {
  const { project, registry } = await appWith([ui("dot", "export {}\n")]);
  await project.expectAdded("dot");
  registry.items.dot.files[0].path = "registry/new-york-v4/ui/dot.ts";
  expect(messages(await project.expectAdded("dot"))).toEqual([]);
  expect(project.has(DOT)).toBe(false);
});

test("the icons' package is added where the project lacks it", async () => {
  const { project } = await appWith([dot]);
  await project.expectAdded("dot");
  expect(project.read(DOT)).toContain('\nimport { Dot } from "lucide-react"\n');
  expect(project.readJson("package.json").dependencies).toHaveProperty("lucide-react");
});

test.each([
  [
    "jsconfig.json",
    { "jsconfig.json": json({ compilerOptions: { paths: { "@/*": ["./lib/*"] } } }) },
    "@",
    "lib",
  ],
  [
    "tsconfig.app.json",
    { "tsconfig.app.json": json({ compilerOptions: { paths: { "@/*": ["./app/*"] } } }) },
    "@",
    "app",
  ],
  ["a baseUrl", { "tsconfig.json": json({ compilerOptions: { baseUrl: "." } }) }, "src", "src"],
])("aliases are found through %s", async (_, files, prefix, folder) => {
  const aliases = { components: `${prefix}/components`, utils: `${prefix}/lib/utils` };
  const { project } = await appWith([dot], { aliases }, { "tsconfig.json": "{}", ...files });
  await project.expectAdded("dot");
  expect(project.read(`${folder}/components/ui/dot.tsx`)).toContain(
    `import { cn } from "${prefix}/lib/utils"`,
  );
});

test("re-exports, dynamic and relative imports follow their files, and other strings stay", async () => {
  const content = [
    "// A licence.",
    "export * from '@/registry/x/blocks/b/use-b'",
    'export const load = () => import("../use-b")',
    'export { Near } from "@/registry/x/blocks/b/parts/near"',
    'export const text = "@/registry/x/blocks/b/use-b"\n',
  ];
  const files = [
    { path: "registry/x/blocks/b/parts/b.tsx", type: "registry:ui", content: content.join("\n") },
    { path: "registry/x/blocks/b/use-b.ts", type: "registry:hook", content: "export {}\n" },
  ];
  const aliases = { components: "@/components", utils: "@/lib/utils" };
  const { project } = await appWith([{ name: "b", type: "registry:block", files }], { aliases });
  await project.expectAdded("b");
  expect(project.read("src/components/ui/b.tsx").split("\n")).toEqual([
    "// A licence.",
    "export * from '@/hooks/use-b'",
    'export const load = () => import("../../hooks/use-b")',
    'export { Near } from "@/components/ui/near"',
    'export const text = "@/registry/x/blocks/b/use-b"',
    "",
  ]);
});

describe("tsx: false", () => {
  async function stripped(content) {
    const { project } = await appWith([ui("it", content)], { tsx: false });
    await project.expectAdded("it");
    return project.read("src/components/ui/it.jsx");
  }

  test("keeps the layout, and leaves no trace of a type", async () => {
    const source = `import Kit, { type A, b, C } from "react"
import D, { e } from "react/d"
import F, { G } from "react/f"
import "react/effect"

/** About the type. */
export interface Props {
  a?: A
}
type Other = C | G | D

function one(a: string): void
function one<T,>(
  a?: T,
  { c }: Props = {},
): T | undefined {
  let late!: number
  return (b<Other>(a)! as unknown as T) satisfies T
}

export const two = <Kit.List<Props> C={e} f={F} G={{ G: 1 }} />
export { one, Other, type A }
export type { C }
`;
    expect(await stripped(source)).toBe(`import Kit, { b } from "react"
import { e } from "react/d"
import F from "react/f"
import "react/effect"

function one(
  a,
  { c } = {},
) {
  let late
  return (b(a))
}

export const two = <Kit.List C={e} f={F} G={{ G: 1 }} />
export { one }
`);
  });

  test("compiles enums and classes to what they do", async () => {
    const text = await stripped(
      "enum Size { Small = 1, Large }\nclass Box { private extra?: number = 1\n constructor(readonly size: Size) {} }\nexport default new Box(Size.Large)\n",
    );
    expect(new Function(text.replace("export default", "return"))()).toMatchObject({ size: 2, extra: 1 });
  });
});

describe("in a workspace whose ui folder is in another package", () => {
  const card = {
    name: "card",
    type: "registry:block",
    registryDependencies: ["dot"],
    cssVars: { light: { card: "1px" } },
    files: [
      { path: "card.tsx", type: "registry:component", content: 'export * from "@/registry/x/ui/dot"\n' },
    ],
  };

  async function workspace() {
    const registry = await startRegistry([dot, card]);
    const shared = { ui: "@kit/ui/components", utils: "@kit/ui/lib/utils" };
    const exports = {
      "./components/*": "./src/components/*.tsx",
      "./lib/*": "./src/lib/*.ts",
      "./hooks/*": "./src/hooks/*.ts",
    };
    return new ItemProject(
      {
        "package.json": json({ workspaces: ["apps/*", "packages/*"] }),
        "apps/web/package.json": json({ name: "web" }),
        "apps/web/tsconfig.json": json({ compilerOptions: { paths: { "@/*": ["./*"] } } }),
        "apps/web/components.json": settings({ aliases: { components: "@/components", ...shared } }),
        "packages/ui/package.json": json({ name: "@kit/ui", exports }),
        "packages/ui/components.json": settings({ aliases: { components: "@kit/ui/components", ...shared } }),
        "packages/ui/src/app.css": STYLESHEET,
        "packages/ui/src/lib/utils.ts": appFiles()["src/lib/utils.ts"],
      },
      registry.env,
    );
  }

  test("a recipe at the root puts each part into its package", async () => {
    const project = await workspace();
    const before = project.files();
    expect(
      messages(await project.apply('<Directory path="apps/web"><Shadcn item="card" /></Directory>')),
    ).toEqual([]);
    expect(project.read("apps/web/components/card.tsx")).toBe('export * from "@kit/ui/components/dot"\n');
    expect(project.read("packages/ui/src/components/dot.tsx")).toContain('from "@kit/ui/lib/utils"');
    expect(project.read("packages/ui/src/app.css")).toContain("--card: 1px");
    expect(project.readJson("packages/ui/package.json").dependencies).toHaveProperty("lucide-react");
    await project.expectClean();
    expect(await project.destroy()).toExit(0);
    expect(project.files()).toEqual(before);
  });

  test("a run in the app, or at the root, says how to do that", async () => {
    const project = await workspace();
    expect(await project.refusal("card")).toContain('<Directory path="apps/web">');
    const { errors } = await project.json("run", "shadcn:card", "--yes", "--cwd", "apps/web");
    expect(errors).toMatchObject([
      {
        message: expect.stringMatching(/packages\/ui.*outside the project/),
        hint: expect.stringMatching(/from its root/),
      },
    ]);
  });
});
