import { NPMPackageJson } from "mdx-recipe";
import { styleRulesIn } from "../prettier/install.jsx";
import { useFacts } from "../shared/project.jsx";

const BIOME = "biome check --write --no-errors-on-unmatched --files-ignore-unknown=true";
const FORMATTERS = {
  prettier: "prettier --write --ignore-unknown",
  biome: BIOME,
  oxfmt: "oxfmt --no-error-on-unmatched-pattern",
  dprint: "dprint fmt --allow-no-files",
};
const LINTERS = { eslint: "eslint --fix", oxlint: "oxlint --fix", biome: "biome lint --write --no-errors-on-unmatched" };

function lintedFiles({ language, all, configOf, read }) {
  const components = ["vue", "svelte", "astro"].filter((ui) => all.some((one) => one.ui === ui));
  // Rules that use types fail on a file that tsconfig.json leaves out.
  const { file, key } = configOf("eslint") ?? {};
  const needsTypes = file && !key && /\bproject(?:Service)?["']?:/.test(read(file));
  const hasTypeScript = language === "typescript" || all.some((one) => one.language === "typescript");
  const extensions = [...(needsTypes ? [] : ["js", "jsx", "mjs", "cjs"]), ...(hasTypeScript ? ["ts", "tsx"] : []), ...components];
  return `*.{${extensions.join(",")}}`;
}

/** Each file has one list of tasks, since lint-staged runs the lists at the same time. */
export function Tasks() {
  const project = useFacts();
  const { linter, formatter = "prettier" } = project;
  const format = FORMATTERS[formatter];
  const isLinted = linter && linter !== formatter && (linter !== "eslint" || project.configOf("eslint"));
  const sources = lintedFiles(project);
  const styleRules = styleRulesIn(project);
  const mend = ["standard", "xo"].includes(styleRules) ? `${styleRules} --fix` : LINTERS.eslint;
  if (styleRules) return <NPMPackageJson name="lint-staged" value={{ [sources]: mend }} owner="shared" />;
  const tasks = isLinted ? { [sources]: [LINTERS[linter], format], [`!(${sources})`]: format } : { "*": format };
  return <NPMPackageJson name="lint-staged" value={tasks} owner="shared" />;
}
