import Module, { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
const isBuilt = (path) => /dist[\\/]node[\\/]/.test(path);

/** Loads entry points again, as a second installed version would be. `edit` may change their text. */
export function loadCopy(entries, edit = (text) => text) {
  const loaded = Object.entries(require.cache).filter(([path]) => isBuilt(path));
  const { _compile: compile } = Module.prototype;
  const forget = () =>
    Object.keys(require.cache)
      .filter(isBuilt)
      .forEach((path) => delete require.cache[path]);
  forget();
  Module.prototype._compile = function (text, ...rest) {
    return compile.call(this, edit(text), ...rest);
  };
  try {
    return Object.assign({}, ...entries.map((entry) => require(entry)));
  } finally {
    Module.prototype._compile = compile;
    forget();
    Object.assign(require.cache, Object.fromEntries(loaded));
  }
}
