/** One line of JSON, in which typed arrays are lists. */
export const writeJson = (value: object): string =>
  JSON.stringify(value, (_key, item: unknown) => (ArrayBuffer.isView(item) ? Object.values(item) : item));
