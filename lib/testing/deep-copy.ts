/** A structured clone of an arg, or the arg itself where that cannot be made. */
export function deepCopy(value: unknown): unknown {
  try {
    const copy = structuredClone(value);
    // A clone of a Buffer is a bare Uint8Array, and one of an Error lacks its `code`.
    if (value instanceof Uint8Array)
      return Object.setPrototypeOf(copy, Object.getPrototypeOf(value));
    return value instanceof Error
      ? Object.assign(copy as Error, structuredClone({ ...value }))
      : copy;
  } catch {
    return value;
  }
}
