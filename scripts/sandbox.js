// Starts stand-ins for GitHub and Contentful, so that remote recipes can be tried without an account.
import { startContentful } from "../__tests__/servers/contentful.js";
import { startGithub } from "../__tests__/servers/github.js";

const [github, contentful] = await Promise.all([startGithub(), startContentful()]);
const variables = { ...github.env, GITHUB_TOKEN: github.token, ...contentful.env };

console.log("# Paste these into another terminal:\n");
for (const [name, value] of Object.entries(variables)) console.log(`export ${name}=${value}`);
console.log(`
# Then try:
#   npx recipe run github-repo --cwd demo --input repo=${github.login}/demo
#   npx recipe run blog --cwd demo --input posts=contentful
# The servers keep their state in memory. Ctrl-C stops them.`);
