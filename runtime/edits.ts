/**
 * Counts every change to any message's segments. While it stands still no message has changed, so `encode` need not
 * repeat the validation that `create` has just done.
 */
export const edits = { count: 0 };
