// Runs the blog recipe into demo/. With no terminal nobody can confirm, so it takes the defaults and applies.
const canAsk = process.stdin.isTTY && process.stdout.isTTY && process.env.TERM !== "dumb";

process.argv.splice(2, 0, "run", "blog", "--cwd", "demo", ...(canAsk ? [] : ["--yes"]));
await import("../bin/recipe.js");
