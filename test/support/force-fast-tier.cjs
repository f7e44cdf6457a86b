// Preloaded to run generated code from the first emit. The package does not export this switch.
const { tuning } = require('../../dist/node/lib/core/fast-tier.js');

Object.assign(tuning, { sampleEvery: 1, hotAfter: 1 });
