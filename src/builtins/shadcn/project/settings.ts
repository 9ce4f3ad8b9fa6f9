// components.json.
import { posix } from "node:path";
import * as v from "valibot";
import { readJson } from "../../../edit.js";
import { type HookContext, RecipeError } from "../../../provider.js";
import { checked } from "../read-data.js";
import { type Channels, registriesSchema } from "../registry/namespaces.js";

/** It is strict, because a setting that is not known here may ask for a transform. */
const schema = v.strictObject({
  $schema: v.optional(v.string()),
  style: v.pipe(v.string(), v.regex(/^\w[\w.-]*$/, "is not the name of a style")),
  rsc: v.optional(v.boolean(), false),
  tsx: v.optional(v.boolean(), true),
  tailwind: v.strictObject({
    config: v.optional(v.string()),
    css: v.string(),
    baseColor: v.optional(v.string()),
    cssVariables: v.optional(v.boolean(), true),
    prefix: v.optional(v.string(), ""),
  }),
  iconLibrary: v.optional(v.string()),
  rtl: v.optional(v.boolean(), false),
  menuColor: v.optional(v.string(), "default"),
  menuAccent: v.optional(v.string()),
  aliases: v.strictObject({
    components: v.string(),
    utils: v.string(),
    ui: v.optional(v.string()),
    lib: v.optional(v.string()),
    hooks: v.optional(v.string()),
  }),
  registries: registriesSchema,
});

/** `file` is where they stand, from the root. */
export type Settings = v.InferOutput<typeof schema> & { file: string };

const DEFAULT_STYLE = "new-york-v4";

export async function readProjectJson(context: HookContext, path: string): Promise<unknown> {
  const text = context.readOriginalText(path);
  return text === undefined ? undefined : ((await readJson(text, path)) ?? null);
}

export async function readSettings(context: HookContext, folder: string): Promise<Settings | undefined> {
  const file = posix.join(folder, "components.json");
  const data = await readProjectJson(context, file);
  if (data === undefined) return undefined;
  return { ...checked(schema, data, `${file} cannot be used`, "Correct it, or remove that setting."), file };
}

export async function channelsOf(context: HookContext, settings: Settings | undefined): Promise<Channels> {
  const file = posix.join(context.directory, "package.json");
  const { registries } = checked(
    v.object({ registries: registriesSchema }),
    (await readProjectJson(context, file)) ?? {},
    `${file} cannot be used`,
    "Correct it.",
  );
  const isTailwind4 = settings?.style === "new-york" && settings.tailwind.config === "";
  return {
    registries: { ...registries, ...settings?.registries },
    style: settings && !isTailwind4 ? settings.style : DEFAULT_STYLE,
  };
}

export function unsupported({ file }: Settings, setting: string, value: unknown): RecipeError {
  return new RecipeError(
    `${file} sets "${setting}" to ${JSON.stringify(value)}, and items are not transformed for that.`,
    {
      hint: "Add this item with the shadcn CLI.",
    },
  );
}

/** These would change the classes of any component. */
export function refuseUnsupported(settings: Settings): void {
  const { tailwind, rtl } = settings;
  if (!tailwind.cssVariables) throw unsupported(settings, "tailwind.cssVariables", false);
  if (tailwind.prefix !== "") throw unsupported(settings, "tailwind.prefix", tailwind.prefix);
  if (rtl) throw unsupported(settings, "rtl", true);
}
