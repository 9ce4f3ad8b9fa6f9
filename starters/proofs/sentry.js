import { once } from "node:events";
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { gunzipSync } from "node:zlib";
import { freePort } from "../ports.js";
import { requireProgram } from "../tools.js";
import { demand } from "../trial.js";

const PATIENCE_MILLISECONDS = 60_000;
const QUIET = [
  "disable-gpu",
  "disable-quic",
  "no-first-run",
  "disable-background-networking",
  "disable-component-update",
  "disable-sync",
];

/** Takes Sentry's place on loopback, and keeps what it is sent. */
async function startSentry(trial) {
  const received = [];
  const server = createServer(async (request, response) => {
    const body = await buffer(request);
    received.push(String(request.headers["content-encoding"] === "gzip" ? gunzipSync(body) : body));
    response.writeHead(200, { "access-control-allow-origin": "*" }).end("{}");
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  trial.cleanUps.push(() => server.close().closeAllConnections());
  return { received, dsn: `http://key@127.0.0.1:${server.address().port}/1` };
}

async function eventually(isMet, fault) {
  const deadline = Date.now() + PATIENCE_MILLISECONDS;
  while (!(await isMet())) {
    demand(Date.now() < deadline, fault);
    await sleep(200);
  }
}

/** The error's text is put together as it is thrown, so that the source lines in another event cannot pass for it. */
const fault = (place) => `throw new Error(["Planted", "${place}"].join(" in the "));`;

/** Plants errors where the framework would catch them. Gives the page that raises each, by its place. */
function plant(app) {
  const { name, extension } = app.starter;
  if (name === "express") {
    app.edit("routes/users.js", (text) => text.replace(/res\.send.*/, fault("server")));
    return { server: "/users" };
  }
  if (name === "next") {
    app.write(
      "app/planted/route.ts",
      `export async function GET(request: Request) {\n  if (request.url) ${fault("server")}\n}\n`,
    );
    const effect = `useEffect(() => {\n    ${fault("browser")}\n  }, []);`;
    app.write(
      "app/page.tsx",
      `"use client";\nimport { useEffect } from "react";\n\nexport default function Page() {\n  ${effect}\n  return null;\n}\n`,
    );
    return { server: "/planted", browser: "/" };
  }
  if (extension === "js")
    app.edit("src/counter.js", (text) => text.replace("let counter", `${fault("browser")}\n$&`));
  else if (extension.endsWith("x"))
    app.write(
      `src/App.${extension}`,
      `export default function App() {\n  if (location.href) ${fault("browser")}\n  return null;\n}\n`,
    );
  else
    app.edit(`src/App.${extension}`, (text) =>
      text.replace("</script>", `if (location.href) ${fault("browser")}\n$&`),
    );
  return { browser: "/" };
}

export const sentry = {
  async prepare(trial) {
    trial.sentry = await startSentry(trial);
    return ["--input", `dsn=${trial.sentry.dsn}`];
  },
  async prove({ app, sentry: { received }, cleanUps }) {
    const pages = plant(app);
    if ("build" in app.scripts) await app.passes("build");
    const port = await freePort();
    const { manager } = app.starter;
    const args =
      "preview" in app.scripts
        ? ["preview", ...(manager === "npm" ? ["--"] : []), "--port", String(port)]
        : ["start"];
    cleanUps.push(app.with({ PORT: String(port) }).start(manager, "run", ...args).stop);
    const address = `http://localhost:${port}`;
    await eventually(() => fetch(address).catch(() => false), "The app did not start.");
    if (pages.server) await fetch(address + pages.server);
    if (pages.browser) {
      const flags = [
        "headless",
        ...QUIET,
        ...(process.getuid() === 0 ? ["no-sandbox"] : []),
        `user-data-dir=${app.path("node_modules/.chromium")}`,
        "remote-debugging-port=0",
      ];
      cleanUps.push(
        app.start(requireProgram("chromium"), ...flags.map((flag) => `--${flag}`), address + pages.browser)
          .stop,
      );
    }
    for (const place of Object.keys(pages))
      await eventually(
        () => received.join("").includes(`"Planted in the ${place}"`),
        `No event came from the ${place}.`,
      );
    for (const stop of cleanUps.splice(pages.browser ? -2 : -1)) stop();
  },
};
