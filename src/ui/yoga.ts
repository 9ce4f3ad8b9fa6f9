// The build gives Ink this module in place of `yoga-layout`, whose top-level await CommonJS cannot load.
import { loadYoga, type Yoga } from "yoga-layout/load";

let yoga: Yoga | undefined;

export { yoga as default };

export async function prepareYoga(): Promise<void> {
  yoga ??= await loadYoga();
}
