export function warn(message: string, details: object): void {
  console.warn(Object.assign(new Error(message), details));
}
