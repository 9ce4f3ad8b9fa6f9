import type { Identifier, Literal, Program } from "estree-jsx";
import { boundNames, type Located } from "./syntax.js";
import type { Writer } from "./writer.js";

function nameOf(node: Identifier | Literal): string {
  return JSON.stringify(node.type === "Identifier" ? node.name : node.value);
}

/** Turns a file's imports and exports into statements for the body of a function. */
export class ModuleSyntax {
  /** Imports are hoisted, as in a module. */
  readonly header: string[] = [];
  readonly footer: string[] = [];
  readonly bindings = new Set<string>();

  constructor(private readonly writer: Writer) {}

  write(program: Program): void {
    for (const statement of program.body) {
      if (statement.type === "ImportDeclaration") {
        const module = this.require(statement.source);
        for (const specifier of statement.specifiers) {
          const field =
            specifier.type === "ImportSpecifier"
              ? `[${nameOf(specifier.imported)}]`
              : specifier.type === "ImportDefaultSpecifier"
                ? ".default"
                : "";
          this.bindings.add(specifier.local.name);
          this.header.push(`const ${specifier.local.name}=${module}${field};`);
        }
      } else if (statement.type === "ExportAllDeclaration") {
        const module = this.require(statement.source);
        if (statement.exported) this.export(nameOf(statement.exported), module);
        else this.header.push(`Object.assign(exports,${module});`);
      } else if (statement.type === "ExportDefaultDeclaration") {
        this.writer.write("_layout=");
        this.statement(statement.declaration as Located);
      } else if (statement.type === "ExportNamedDeclaration") {
        const { declaration, source, specifiers } = statement;
        const module = source && this.require(source);
        for (const { local, exported } of specifiers)
          this.export(nameOf(exported), module ? `${module}[${nameOf(local)}]` : (local as Identifier).name);
        if (!declaration) continue;
        const patterns =
          declaration.type === "VariableDeclaration"
            ? declaration.declarations.map(({ id }) => id)
            : [declaration.id];
        for (const name of patterns.flatMap(boundNames)) {
          this.bindings.add(name);
          this.export(JSON.stringify(name), name);
        }
        this.statement(declaration as Located);
      }
    }
  }

  private statement(node: Located): void {
    this.writer.javascript(node);
    this.writer.write(";");
  }

  private export(quotedName: string, value: string): void {
    this.footer.push(`exports[${quotedName}]=${value};`);
  }

  private require(source: Literal): string {
    const specifier = String(source.value);
    this.writer.imports.push({ specifier, line: this.writer.position((source as Located).start).line });
    return `_importNow(${JSON.stringify(specifier)})`;
  }
}
