import fs from "node:fs";
import { join } from "node:path";
import { demand } from "../trial.js";

const PAGES = [
  "src/App.tsx",
  "src/App.jsx",
  "src/App.vue",
  "src/App.svelte",
  "src/routes/+page.svelte",
  "app/page.tsx",
  "src/app/page.tsx",
  "src/app/app.html",
  "src/main.js",
];
const OUTPUTS = ["dist", ".next/static", ".svelte-kit/output/client"];

function builtText(app, folders, ending) {
  return folders
    .filter((folder) => app.has(folder))
    .flatMap((folder) =>
      fs.readdirSync(app.path(folder), { recursive: true }).map((path) => join(folder, path)),
    )
    .filter((path) => path.endsWith(ending))
    .map((path) => app.read(path))
    .join("\n");
}

export const tailwind = {
  async prove(trial) {
    const { app } = trial;
    const page = PAGES.find((path) => app.has(path));
    const markup = '<p class="tracking-widest">Hi</p>';
    app.edit(page, (text) =>
      /\.[jt]sx?$/.test(page)
        ? `${text}\nconsole.log('${markup}');\n`
        : text.replace(/<\/template>(?![^]*<\/template>)|$/, `${markup}$&`),
    );
    await trial.passes("build");
    demand(
      builtText(app, OUTPUTS, ".css").includes(".tracking-widest"),
      "The class is not in the built CSS.",
    );
  },
};

export const storybook = {
  async prove({ app }) {
    await app.passes("build-storybook");
    demand(
      "welcome--greeting" in app.readJson("storybook-static/index.json").entries,
      "The story is not listed.",
    );
    demand(
      builtText(app, ["storybook-static/assets"], ".js").includes("Hello from"),
      "The story was not built.",
    );
  },
};

/** How a page of each kind comes to show `UserCard`, which is at `from`. */
const USES = {
  x: (text, from) =>
    `import { UserCard } from "${from.replace(/\.\w+$/, "")}";\n${text.replace(/<\/(?:main)?>/, '<UserCard title="Hi" />$&')}`,
  vue: (text, from) =>
    text
      .replace(/<script.*>/, `$&\nimport UserCard from "${from}";`)
      .replace("<template>", '$&<UserCard title="Hi" />'),
  svelte: (text, from) => `<script>\nimport UserCard from "${from}";\n</script>\n\n<UserCard title="Hi" />\n`,
};

export const component = {
  prepare: () => ["--input", "name=UserCard"],
  async prove(trial) {
    const { app } = trial;
    const files = (await app.succeed("git", "ls-files")).stdout.split("\n");
    const made = files.find((path) => /(?:UserCard|user-card)\.\w+$/.test(path));
    const use = USES[app.starter.extension.replace(/^[jt]s/, "")];
    const page = PAGES.find((path) => app.has(path));
    if (use) app.edit(page, (text) => use(text, `./${"../".repeat(page.split("/").length - 1)}${made}`));
    else {
      app.edit(
        "src/app/app.ts",
        (text) => `import { UserCard } from './user-card';\n${text.replace("imports: [", "$&UserCard, ")}`,
      );
      app.edit(page, (text) => `<app-user-card title="Hi" />\n${text}`);
    }
    await trial.passes("build");
    const built = [".js", ".html"].map((ending) => builtText(app, [...OUTPUTS, ".next/server/app"], ending));
    demand(built.join("").includes("user-card"), "The component is not in the build.");
    const second = await trial.recipe("run", "component", "--yes", "--input", "name=Badge");
    demand(second.code === 0 && app.has(made), "A second component does not stand beside the first.");
    demand((await trial.recipe("undo", "--yes")).code === 0, "The second component cannot be undone.");
  },
};

export const blog = {
  async prove(trial) {
    await trial.succeed(
      trial.starter.manager,
      trial.starter.manager === "npm" ? "--prefix" : "--dir",
      "blog",
      "run",
      "build",
    );
    demand(trial.read("blog/_site/index.html").includes("First post"), "The index lacks the post.");
    demand((await trial.status()) === "", "Git does not ignore the built site.");
  },
};
