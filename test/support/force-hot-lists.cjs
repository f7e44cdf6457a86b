// Preloaded to make every list hot from its first emit. The package has no switch for this, so the
// thresholds are patched as the code loads. Padding keeps the positions that coverage goes by.
const Module = require('node:module');

const THRESHOLD = /(?<=const (?:SAMPLE_EVERY|HOT_AFTER) = )\d+/g;
const { _compile: compile } = Module.prototype;

Module.prototype._compile = function (text, ...rest) {
  return compile.call(
    this,
    text.replace(THRESHOLD, (digits) => '1'.padEnd(digits.length)),
    ...rest,
  );
};
