import type { Foresee, LineUp, OpenRecipe } from "../plan/goal.js";
import type { Outlook } from "../project/project.js";
import type { LoadedRecipe, Opening, RunContext } from "./open-recipe.js";
import { loadNeighbours } from "./recorded-recipes.js";

export interface Opened {
  recipe: OpenRecipe;
  loaded: LoadedRecipe;
  opening: Opening;
}

/**
 * A recipe adapts to the project, so of several, each must see what the others bring. First each is mounted on the
 * project as those before it would leave it. Then each earlier one is mounted again, on what all the others would leave.
 */
export class Together implements LineUp {
  private readonly unopened: LoadedRecipe[];
  private readonly outdated: LoadedRecipe[];

  /** The first of `all` is open already. `open` adds a recipe, or its instances, to `opened`. */
  constructor(
    private readonly context: RunContext,
    private readonly opened: Map<string, Opened>,
    all: LoadedRecipe[],
    private readonly open: (loaded: LoadedRecipe, outlook: Outlook) => Promise<void>,
  ) {
    this.unopened = all.slice(1);
    this.outdated = all.slice(0, -1);
  }

  get isDone(): boolean {
    return this.unopened.length + this.outdated.length === 0;
  }

  async advance(foresee: Foresee): Promise<void> {
    const next = this.unopened.shift();
    const loaded = next ?? this.outdated.shift();
    if (!loaded) return;
    const others = [...this.opened.values()].flatMap((entry) =>
      entry.loaded === loaded ? [] : entry.recipe,
    );
    const outlook = await foresee(others);
    return next ? this.mount(loaded, outlook) : this.mountAgain(loaded, outlook);
  }

  private entriesOf(loaded: LoadedRecipe): Opened[] {
    return [...this.opened.values()].filter((entry) => entry.loaded === loaded);
  }

  private async mount(loaded: LoadedRecipe, outlook: Outlook): Promise<void> {
    await this.open(loaded, outlook);
    await loadNeighbours(this.context, new Set(this.opened.keys()));
    for (const { recipe } of this.entriesOf(loaded)) recipe.rendering.render(recipe.content);
  }

  private async mountAgain(loaded: LoadedRecipe, outlook: Outlook): Promise<void> {
    for (const { recipe, opening: earlier } of this.entriesOf(loaded)) {
      const opening = { ...earlier, outlook };
      const again = await loaded.open(opening);
      again.rendering.render(again.content);
      const { refusal, problems } = await again.rendering.settle(this.context.request);
      // It came first, and fitted then. What the others build on it is no reason to refuse.
      const fits = !refusal && problems.length === 0;
      (fits ? recipe : again).rendering.unmount();
      if (fits) this.opened.set(again.id, { recipe: again, loaded, opening });
    }
  }
}
