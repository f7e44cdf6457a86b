export default {
  testRegex: 'suite\\.js$',
  transform: {},
  testTimeout: 60_000,
  verbose: false,
  // A test that fails may leave a port open.
  forceExit: true,
};
