/** The predicates, statements and bindings of one context. */
export type Rules = Record<string, never>;
