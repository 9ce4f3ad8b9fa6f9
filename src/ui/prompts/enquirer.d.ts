// Enquirer's own types leave out the prompt classes, and its index would bundle all twenty of them.
declare module "enquirer/lib/prompts/*" {
  export interface Choice {
    name: string;
  }

  export default class Prompt {
    constructor(options: object);
    input: string;
    cursor: number;
    index: number;
    readonly initial: unknown;
    /** Those that match the search. */
    readonly choices: Choice[];
    initialize(): Promise<void>;
    keypress(text: string | undefined, key: object): Promise<void>;
    append(text: string): void;
    complete(): Promise<void>;
    once(event: "submit", listener: (value: unknown) => void): void;
  }
}
