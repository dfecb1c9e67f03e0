/** The union of a record's values, each with its key as `$element`. */
export type Tagged<M> = { [K in keyof M]: { $element: K } & M[K] }[keyof M];
