const VITE = {
  "vite.config.ts": "export default defineConfig({\n  plugins: [react()], // note\n  base: '/mine',\n})\n",
};
const WRAPPED = { "next.config.js": "module.exports = withX(config, { size: 1 })\n" };
const JSON_FILE = { "a.json": '{\r\n\t// note\r\n\t"a": 1,\r\n\t"l": ["one", "two"],\r\n}' };
const YAML_FILE = { "a.yml": "steps:\n    # note\n    - name: Build\n      run: make\n    - name: Test\n" };
const MANIFEST = {
  "package.json": `${JSON.stringify({ scripts: { test: "jest", dev: "vite" }, devDependencies: { jest: "^29.0.0", vite: "^7.0.0" } }, null, 2)}\n`,
};

const inVite = (props) => ({ mdx: `<JsConfig file="vite.config.ts" ${props} />`, files: VITE });
const inJson = (props) => ({ mdx: `<JsonValue file="a.json" ${props} />`, files: JSON_FILE });
const inYaml = (props) => ({ mdx: `<YamlValue file="a.yml" ${props} />`, files: YAML_FILE });
const wrapping = (props) => ({ mdx: `<JsWrap file="next.config.js" ${props} />`, files: WRAPPED });

export const contract = {
  JsWrap: {
    adds: wrapping('with="withY" args={[{ a: 1 }]}'),
    "adds to a named export": {
      mdx: '<JsWrap file="hooks.js" export="handle" with="sequence" />',
      files: { "hooks.js": "export const handle = mine\n" },
    },
    finds: wrapping('with="withX" args={[{ size: 1 }]}'),
    "replaces an option": wrapping('with="withX" args={[{ size: 2 }]}'),
  },
  JsConfig: {
    "adds an item before another": inVite('path="plugins" value={code("x()")} before={code("react()")}'),
    "adds an option to a call": inVite('path="plugins[react()].babel" value={{ on: true }}'),
    "adds a named export": inVite('export="meta" path="on" value={true}'),
    "finds no list, with ifPresent": inVite('path="include" value="x" append ifPresent'),
    "finds a key absent": inVite('path="root" absent'),
    "replaces a plugin with nothing": inVite('path="plugins" value={code("react()")} absent'),
  },
  JsonValue: {
    "adds a first item": inJson('path="l" value="x" prepend'),
    "adds an item, with ifPresent": inJson('path="l" value="x" after="one" ifPresent'),
    "finds an item absent": inJson('path="l" value="x" absent'),
    "replaces a key with nothing": inJson('path="a" absent'),
  },
  YamlValue: {
    "adds an item after another": inYaml('path="steps" value={{ run: "x" }} after="Build"'),
    "adds to an item that a field names": inYaml('path="steps[name=Build].env.CI" value={true}'),
    "replaces an item with nothing": inYaml('path="steps[name=Build]" absent'),
  },
  NPMPackage: {
    "finds it absent": { mdx: '<NPMPackage name="mocha" absent />', files: MANIFEST },
    "replaces it with nothing": { mdx: '<NPMPackage name="jest" absent />', files: MANIFEST },
  },
  NPMScript: {
    "finds it absent": { mdx: '<NPMScript name="lint" absent />', files: MANIFEST },
    "replaces it with nothing": { mdx: '<NPMScript name="test" absent />', files: MANIFEST },
  },
};

export const valued = {
  "JsConfig in a call": {
    element: (value, owner) => `<JsConfig file="a.mjs" path="list[tool()].mode" value="${value}" ${owner} />`,
    path: "a.mjs",
    without: "export default { list: [tool({ on: 1 })] };\n",
    holding: (value) => `export default { list: [tool({ on: 1, mode: "${value}" })] };\n`,
  },
};

export const valueless = {
  JsWrap: {
    element: (owner) => `<JsWrap file="a.mjs" with="withX" ${owner} />`,
    files: { "a.mjs": "export default {};\n" },
    isThere: (project) => project.read("a.mjs").includes("withX"),
    remove: (project) => project.write("a.mjs", "export default {};\n"),
  },
};
