import type { Fields, ResourceComponent } from "../../provider.js";

/** One ordinary resource that an item stands for. Its paths start at the enclosing `<Directory>`. */
export interface Declaration {
  resource: ResourceComponent<Fields>;
  props: Fields;
  upstream?: string | undefined;
  children?: Declaration[];
}

export interface Warning {
  message: string;
  hint?: string;
}

export interface Translation {
  description?: string | undefined;
  declarations: Declaration[];
  docs: (string | undefined)[];
  warnings: Warning[];
}

export function declare<Props extends object>(
  resource: ResourceComponent<Props>,
  props: NoInfer<Props> & { owner?: "recipe" | "shared" | "user" },
  upstream?: string,
): Declaration {
  return { resource: resource as ResourceComponent<Fields>, props: props as Fields, upstream };
}
