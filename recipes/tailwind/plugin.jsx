import { code, JsConfig, JsImport, Requires } from "mdx-recipe";
import { Packages } from "../shared/packages.jsx";
import { useFacts } from "../shared/project.jsx";
import { Setting } from "../shared/setting.jsx";

function VitePlugin() {
  const { framework, configOf, moduleType, language, uses } = useFacts();
  // These frameworks keep Vite's settings in their own config.
  const isNested = framework === "astro" || framework === "nuxt";
  const fresh = `${isNested ? framework : "vite"}.config.${moduleType === "module" ? "" : "m"}${language === "typescript" ? "ts" : "js"}`;
  const file = configOf(isNested ? framework : "vite")?.file ?? fresh;
  const isCommonJs = /\.c[jt]s$/.test(file) || (moduleType !== "module" && !/\.m[jt]s$/.test(file) && uses("vite", "<7"));
  if (isCommonJs) return <PostcssPlugin />;
  return (
    <>
      <Packages names="@tailwindcss/vite" />
      <JsImport file={file} from="@tailwindcss/vite" default="tailwindcss" owner="shared" />
      <JsConfig file={file} path={isNested ? "vite.plugins" : "plugins"} value={code("tailwindcss()")} append owner="shared" />
    </>
  );
}

function PostcssPlugin() {
  const { framework, configOf } = useFacts();
  // It is the one name that Angular, Next.js and Vite all read.
  const { file = ".postcssrc.json" } = configOf("postcss") ?? {};
  return (
    <>
      <Requires that={framework !== "angular" || [".postcssrc.json", "postcss.config.json"].includes(file)}>
        <p>Angular reads PostCSS's settings only from .postcssrc.json, and this project has them in {file}.</p>
        <p>Move them there, and run the recipe again.</p>
      </Requires>
      <Packages names="@tailwindcss/postcss postcss" />
      <Setting tool="postcss" file={file} path={["plugins"]} value={{ "@tailwindcss/postcss": {} }} />
    </>
  );
}

export function Plugin() {
  const { bundler, uses } = useFacts();
  const takesVitePlugin = bundler === "vite" && !uses("vite", "<5.2") && !uses("@tailwindcss/postcss");
  return takesVitePlugin ? <VitePlugin /> : <PostcssPlugin />;
}
