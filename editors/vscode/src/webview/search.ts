// Decides which rows the search box lets through.

import type { Shown } from "../protocol";
import { plainText } from "../wording";

/** Tells whether some names and values have the query in them, ignoring case. */
export function matches(
  query: string,
  names: string[],
  values: (Shown | null)[],
): boolean {
  const text = [...names, ...values.map(plainText)].join(" ");
  return text.toLowerCase().includes(query.toLowerCase());
}
