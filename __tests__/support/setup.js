import { isolatedEnvironment, cleanUp } from "./environment.js";

// The library reads this process's environment, so it too must hold no real token.
const isolated = isolatedEnvironment();
for (const name of Object.keys(process.env)) delete process.env[name];
Object.assign(process.env, isolated);

afterAll(cleanUp);

expect.extend({
  /** Shows what the command printed when its exit code is not the expected one. */
  toExit({ code, output }, expected) {
    return {
      pass: code === expected,
      message: () => `Expected exit code ${expected}, and got ${code}:\n\n${output}`,
    };
  },
});
