import { started } from "./environment.js";
import { Project } from "./project.js";
import { startContentful } from "../servers/contentful.js";
import { Reply } from "../servers/server.js";

export const DELETE = "--allow-remote-delete";

export const link = (linkType, id) => ({ sys: { type: "Link", linkType, id } });
export const inSpace = (...children) =>
  `<ContentfulSpace name="kitchen">${children.join("")}</ContentfulSpace>`;
export const inStaging = (...children) =>
  inSpace(`<ContentfulEnvironment name="staging">${children.join("")}</ContentfulEnvironment>`);
export const type = (schema, ...children) =>
  `<ContentfulContentType schema={\`${schema}\`}>${children.join("")}</ContentfulContentType>`;
export const entry = (id, fields, typeId) =>
  `<ContentfulEntry id="${id}" fields={${JSON.stringify(fields)}} ${typeId ? `type="${typeId}"` : ""} />`;

/** A server with the space "kitchen", a project, and what an editor of that space can do. */
export class Kitchen {
  static async open() {
    const server = await started(startContentful());
    server.readsUntilReady = 0;
    const space = server.addSpace("kitchen");
    const project = new Project({}, server.env);
    return Object.assign(new Kitchen(), { server, space, project }, space.environments.get("master"));
  }

  /** Makes content that is there before the project's first run. */
  seed(mdx) {
    return new Project({}, this.server.env).apply(mdx);
  }

  /** Changes a content type and activates it. */
  editType(id, change) {
    const stored = this.types.get(id);
    change(stored, Object.fromEntries(stored.fields.map((field) => [field.id, field])));
    stored.live = { fields: stored.fields };
  }

  /** A content type or an entry, without its versions. */
  copyOf(item) {
    return JSON.parse(JSON.stringify({ ...item, sys: undefined }));
  }

  unpublished(entries = this.entries) {
    return [...entries].filter(([, { sys }]) => sys.version !== sys.publishedVersion + 1).map(([id]) => id);
  }

  /** Runs a command, and kills it once the server has carried out so many of its writes. */
  async kill(writes, ...command) {
    const last = this.server.writes().length + writes;
    const running = this.project.cli(...command, "--yes", DELETE);
    this.server.intercept(
      () => this.server.writes().length === last,
      async (proceed) => {
        await proceed();
        running.child.kill("SIGKILL");
        await running;
        return new Reply(502, "");
      },
    );
    expect((await running).signal).toBe("SIGKILL");
  }

  async expectRefusal(command, words) {
    const writes = this.server.writes();
    expect((await command()).errors).toMatchObject([
      { message: expect.stringContaining(words), hint: expect.any(String) },
    ]);
    expect(this.server.writes()).toEqual(writes);
  }
}
