export default {
  test: {
    include: ['test/sandbox/suite.js'],
    pool: 'vmThreads',
    globals: true,
    reporters: 'dot',
    testTimeout: 60_000,
    // As an installed package would be, the build is loaded as it is.
    server: { deps: { external: [/\/dist\//] } },
  },
};
