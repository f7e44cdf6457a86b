export function resolve(specifier, context, next) {
  const match = /^emitpipe(?:\/(\w+))?$/.exec(specifier);
  const file = match && new URL(`../../dist/web/${match[1] ?? 'index'}.js`, import.meta.url);
  return next(file?.href ?? specifier, context);
}
