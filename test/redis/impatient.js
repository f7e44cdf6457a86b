// For mutation testing, where many a mutant makes a test wait for ever.
const LIMIT_MS = { 'deployments.test.js': 25_000, other: 8000 };

beforeEach(function () {
  const file = this.currentTest.file.split(/[\\/]/).at(-1);
  this.currentTest.timeout(LIMIT_MS[file] ?? LIMIT_MS.other);
});
