import {
  type DefinitionNode,
  type FieldDefinitionNode,
  type GraphQLError,
  type ObjectTypeDefinitionNode,
  parse,
  type TypeNode,
} from "graphql";
import { closest, RecipeError } from "../../provider.js";
import { type Field, type Model, type Shape, typeId } from "./model.js";

const SCALARS: Record<string, Shape> = {
  String: { type: "Symbol" },
  ID: { type: "Symbol" },
  Text: { type: "Text" },
  LongText: { type: "Text" },
  RichText: { type: "RichText" },
  Int: { type: "Integer" },
  Float: { type: "Number" },
  Boolean: { type: "Boolean" },
  Date: { type: "Date" },
  DateTime: { type: "Date" },
  JSON: { type: "Object" },
  Location: { type: "Location" },
  Asset: { type: "Link", linkType: "Asset" },
};

const MOST_FIELDS = 50;
const TYPES_HINT = `Use ${Object.keys(SCALARS).join(", ")}, an enum, or another content type.`;

function nameOf(definition: DefinitionNode): string | undefined {
  return "name" in definition ? definition.name?.value : undefined;
}

/** Such a name is taken for a typo, as `Strnig` is. Any other may be the name of a content type. */
function hasSameLetters(left: string, right: string): boolean {
  return [...left].sort().join() === [...right].sort().join();
}

function shapeOf(name: string, definitions: readonly DefinitionNode[], where: string): Shape {
  const definition = definitions.find((candidate) => nameOf(candidate) === name);
  const linkTo = (names: string[]): Shape => ({
    type: "Link",
    linkType: "Entry",
    validations: [{ linkContentType: names.map(typeId) }],
  });
  if (definition?.kind === "EnumTypeDefinition")
    return {
      type: "Symbol",
      validations: [{ in: definition.values?.map((value) => value.name.value) ?? [] }],
    };
  if (definition?.kind === "UnionTypeDefinition")
    return linkTo(definition.types?.map((member) => member.name.value) ?? []);
  if (definition?.kind === "ObjectTypeDefinition") return linkTo([name]);
  if (Object.hasOwn(SCALARS, name)) return { ...SCALARS[name] } as Shape;
  const meant = closest(
    name,
    Object.keys(SCALARS).filter((scalar) => scalar.length > 4 || scalar.toLowerCase() === name.toLowerCase()),
  );
  if (/^[a-z]/.test(name) || (meant && hasSameLetters(meant, name))) {
    throw new RecipeError(`${where} has the unknown type ${name}.`, {
      hint: meant ? `Did you mean ${meant}?` : TYPES_HINT,
    });
  }
  // It may be declared by another element, or exist already. The plan checks that.
  return linkTo([name]);
}

function unwrap(type: TypeNode): Exclude<TypeNode, { kind: "NonNullType" }> {
  return (type.kind === "NonNullType" ? type.type : type) as Exclude<TypeNode, { kind: "NonNullType" }>;
}

function fieldFor(node: FieldDefinitionNode, owner: string, definitions: readonly DefinitionNode[]): Field {
  const id = node.name.value;
  const where = `The field ${owner}.${id}`;
  if (!/^[a-zA-Z]\w{0,63}$/.test(id))
    throw new RecipeError(`${where} has a name that Contentful does not allow.`, {
      hint: "Start with a letter, and use at most 64 characters.",
    });
  if (node.arguments?.length || node.directives?.length)
    throw new RecipeError(`${where} has arguments or a directive, which mean nothing here.`, {
      hint: `Remove them. ${TYPES_HINT}`,
    });
  const common = {
    id,
    name: id.charAt(0).toUpperCase() + id.slice(1).replace(/(?<=[a-z])[A-Z]/g, " $&"),
    required: node.type.kind === "NonNullType",
  };
  const outer = unwrap(node.type);
  if (outer.kind === "NamedType") return { ...common, ...shapeOf(outer.name.value, definitions, where) };
  const inner = unwrap(outer.type);
  const items = inner.kind === "NamedType" ? shapeOf(inner.name.value, definitions, where) : undefined;
  if (items?.type === "Symbol" || items?.type === "Link") return { ...common, type: "Array", items };
  throw new RecipeError(`${where} is a list of something that Contentful cannot list.`, {
    hint: "A list can hold String, an enum, Asset or another content type.",
  });
}

function modelFor(node: ObjectTypeDefinitionNode, definitions: readonly DefinitionNode[]): Model {
  const name = node.name.value;
  const fields = (node.fields ?? []).map((field) => fieldFor(field, name, definitions));
  const twice = fields.find(({ id }, index) => fields.findIndex((other) => other.id === id) !== index);
  if (twice)
    throw new RecipeError(`The field ${name}.${twice.id} is declared twice.`, { hint: "Remove one." });
  if (fields.length === 0 || fields.length > MOST_FIELDS)
    throw new RecipeError(`The type ${name} has ${fields.length} fields.`, {
      hint: `Give it from 1 to ${MOST_FIELDS}.`,
    });
  const displayField = fields.find(({ type, validations }) => type === "Symbol" && !validations)?.id;
  return { id: typeId(name), name, description: node.description?.value, displayField, fields };
}

/** The content types that a GraphQL schema describes. */
export function modelsIn(schema: string): Model[] {
  let definitions: readonly DefinitionNode[];
  try {
    ({ definitions } = parse(schema));
  } catch (error) {
    const { message, locations } = error as GraphQLError;
    const place = locations?.[0];
    const line = place ? ` On its line ${place.line}: ${schema.split("\n")[place.line - 1]?.trim()}` : "";
    throw new RecipeError(`The schema is not valid GraphQL SDL. ${message}${line}`, {
      hint: "Write it like: type Post { title: String! }",
    });
  }
  const other = definitions.find(({ kind }) => !/^(?:Object|Enum|Union|Scalar)TypeDefinition$/.test(kind));
  const models = definitions.flatMap((definition) =>
    definition.kind === "ObjectTypeDefinition" ? [modelFor(definition, definitions)] : [],
  );
  if (!other && models.length > 0) return models;
  throw new RecipeError(
    `The schema ${other ? `holds a ${other.kind}, which has no meaning in Contentful` : "declares no type"}.`,
    { hint: "It can hold type, enum and union declarations." },
  );
}
