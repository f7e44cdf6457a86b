export default { testRegex: 'suite\\.js$', transform: {}, testTimeout: 60_000, verbose: false };
