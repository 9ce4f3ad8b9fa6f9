import { RecipeError } from "../../provider.js";

/** GitHub refused a request. A resource can tell why from the status and the codes. */
export class GithubError extends RecipeError {
  constructor(
    message: string,
    hint: string | undefined,
    readonly status: number,
    /** The codes of a validation failure, such as `already_exists`. */
    readonly codes: string[] = [],
  ) {
    super(message, { hint });
  }
}
