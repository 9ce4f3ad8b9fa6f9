import type {
  ExportAllDeclaration,
  ExportNamedDeclaration,
  Identifier,
  ImportDeclaration,
  Literal,
  Program,
} from "estree-jsx";
import { boundNames, type Located } from "./syntax.js";
import type { Writer } from "./writer.js";

function nameOf(node: Identifier | Literal): string {
  return JSON.stringify(node.type === "Identifier" ? node.name : node.value);
}

function importedValue(module: string, specifier: ImportDeclaration["specifiers"][number]): string {
  if (specifier.type === "ImportSpecifier") return `${module}[${nameOf(specifier.imported)}]`;
  return specifier.type === "ImportDefaultSpecifier" ? `${module}.default` : module;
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
      if (statement.type === "ImportDeclaration") this.import(statement);
      else if (statement.type === "ExportAllDeclaration") this.exportAll(statement);
      else if (statement.type === "ExportNamedDeclaration") this.exportNamed(statement);
      else if (statement.type === "ExportDefaultDeclaration") {
        this.writer.write("_layout=");
        this.statement(statement.declaration as Located);
      }
    }
  }

  private import({ source, specifiers }: ImportDeclaration): void {
    const module = this.require(source);
    for (const specifier of specifiers) {
      this.bindings.add(specifier.local.name);
      this.header.push(`const ${specifier.local.name}=${importedValue(module, specifier)};`);
    }
  }

  private exportAll({ source, exported }: ExportAllDeclaration): void {
    const module = this.require(source);
    if (exported) this.export(nameOf(exported), module);
    else this.header.push(`Object.assign(exports,${module});`);
  }

  private exportNamed({ declaration, source, specifiers }: ExportNamedDeclaration): void {
    const module = source && this.require(source);
    for (const { local, exported } of specifiers) {
      const value = module ? `${module}[${nameOf(local)}]` : (local as Identifier).name;
      this.export(nameOf(exported), value);
    }
    if (!declaration) return;
    const declared = declaration.type === "VariableDeclaration" ? declaration.declarations : [declaration];
    for (const name of declared.flatMap(({ id }) => boundNames(id))) {
      this.bindings.add(name);
      this.export(JSON.stringify(name), name);
    }
    this.statement(declaration as Located);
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
