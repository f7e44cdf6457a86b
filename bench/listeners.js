// Each listener has its own source text, as in a real program, and leaves a trace that is checked.
export const tally = { calls: 0, sum: 0, heard: 0 };

function note(value) {
  tally.calls = (tally.calls + 1) & 0xfffffff;
  tally.sum = (tally.sum + value) & 0xffff;
}

export const listeners = [
  (value) => note(value),
  (value) => note(value + 1),
  (value) => note(value + 2),
  (value) => note(value ^ 3),
  (value) => note(value | 4),
  (value) => note(value & 5),
  (value) => note(value + 6),
  (value) => note(value >> 1),
  (value) => note(value << 1),
  (value) => note(value + 9),
];

export const asynchronous = [
  async (value) => note(value),
  async (value) => note(value + 1),
  async (value) => note(value + 2),
  async (value) => note(value ^ 3),
  async (value) => note(value | 4),
];

/** Five stages that each pass on a new value: in an array for emitters, bare for tapable. */
export const stages = {
  arrays: [
    (value) => [value + 1],
    (value) => [value ^ 2],
    (value) => [value + 3],
    (value) => [value | 4],
    (value) => (note(value), [value]),
  ],
  values: [
    (value) => value + 1,
    (value) => value ^ 2,
    (value) => value + 3,
    (value) => value | 4,
    (value) => (note(value), value),
  ],
};

export { note };
