/** Words end at punctuation and at a new capital. In `HTMLInput`, the last capital begins the second word. */
function wordsOf(text: string): string[] {
  const words = String(text)
    .replace(/([\p{Ll}\d])(\p{Lu})|(\p{Lu})(\p{Lu}\p{Ll})/gu, "$1$3 $2$4")
    .split(/[^\p{L}\p{M}\d]+/u)
    .filter(Boolean);
  // An abbreviation keeps its capitals, but in `USER_CARD` they tell nothing.
  const isAllCapitals = words.length > 1 && !/\p{Ll}/u.test(text);
  return isAllCapitals ? words.map((word) => word.toLowerCase()) : words;
}

function capitalised(word: string): string {
  return word.replace(/^./u, (first) => first.toUpperCase());
}

function camel(text: string): string {
  const [first = "", ...others] = wordsOf(text);
  return first.toLowerCase() + others.map(capitalised).join("");
}

/** A name in each letter case, whichever it is given in. */
export const cases = {
  /** `UserCard` */
  pascal: (text: string): string => wordsOf(text).map(capitalised).join(""),
  /** `userCard` */
  camel,
  /** `user-card` */
  kebab: (text: string): string => wordsOf(text).join("-").toLowerCase(),
  /** `user_card` */
  snake: (text: string): string => wordsOf(text).join("_").toLowerCase(),
  /** `USER_CARD` */
  constant: (text: string): string => wordsOf(text).join("_").toUpperCase(),
  /** `User Card` */
  title: (text: string): string => wordsOf(text).map(capitalised).join(" "),
  /** `User card` */
  sentence: (text: string): string => capitalised(wordsOf(text).join(" ").toLowerCase()),
  /** `user card` */
  lower: (text: string): string => wordsOf(text).join(" ").toLowerCase(),
  /** `USER CARD` */
  upper: (text: string): string => wordsOf(text).join(" ").toUpperCase(),
  /** `usercard` */
  flat: (text: string): string => wordsOf(text).join("").toLowerCase(),
};
