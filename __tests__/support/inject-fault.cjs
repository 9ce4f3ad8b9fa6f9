// Preloaded into the CLI. At the FAULT_AT-th change to the disk, it fails that change or sends a signal.
const fs = require("node:fs");
const { syncBuiltinESMExports } = require("node:module");

const { FAULT, FAULT_AT } = process.env;
const { writeFileSync, writeSync } = fs;
let count = 0;

for (const name of ["writeFileSync", "renameSync", "unlinkSync", "mkdirSync", "rmdirSync", "chmodSync"]) {
  const original = fs[name];
  fs[name] = (target, ...rest) => {
    const isInProject = typeof target === "number" || String(target).startsWith(process.cwd());
    if (isInProject && ++count === Number(FAULT_AT)) {
      writeSync(2, "[fault]\n");
      // A write that is cut short leaves a part of its content.
      if (name === "writeFileSync" && FAULT !== "SIGINT")
        writeFileSync(target, rest[0].slice(0, rest[0].length / 2), rest[1]);
      if (FAULT.startsWith("SIG")) process.kill(process.pid, FAULT);
      else throw Object.assign(new Error(`${FAULT}: injected, ${name}`), { code: FAULT });
    }
    return original(target, ...rest);
  };
}
syncBuiltinESMExports();
