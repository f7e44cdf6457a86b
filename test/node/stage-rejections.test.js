import { expect } from 'chai';
import { stage } from 'emitpipe/pipeline';
import { noop, throwing } from '../support/helpers.js';
import { unhandledDuring } from '../support/unhandled.js';

describe("a stage's rejection", () => {
  const cases = {
    'with no catch': [(save) => (save.to(noop), save()), ['failed']],
    'with a catch': [(save) => (save.to(noop).catch(noop), save()), []],
    'with a catch on its promise': [(save) => save().catch(noop), []],
    'with its own catch, behind another stage': [
      (save) => (save.catch(noop), stage(noop).to(save)()),
      [],
    ],
    'once the stage is closed': [(save) => (save(), save.close()), []],
    'once its catch is closed': [(save) => (save(), save.to(noop).catch(noop).close()), []],
    'once a branch with no catch is closed': [
      (save) => (save(), save.to(noop).close()),
      ['failed'],
    ],
    'if its catch was closed before the call': [
      (save) => {
        const closed = save.catch(noop);
        closed.close();
        save();
        closed.close();
      },
      ['failed'],
    ],
    'when its catch throws': [(save) => (save.catch(throwing('again')), save()), ['again']],
    'when a step behind its catch throws, with a catch of its own': [
      (save) => (save.catch(noop).to(throwing('again')).catch(noop), save()),
      [],
    ],
  };
  for (const [when, [action, expected]] of Object.entries(cases)) {
    it(`is ${expected.length ? 'unhandled' : 'not unhandled'} ${when}`, async () => {
      const save = stage(() => Promise.reject('failed'));
      expect(await unhandledDuring(() => action(save))).to.eql(expected);
    });
  }

  for (const method of ['then', 'catch', 'finally']) {
    it(`is handled through ${method} of a promise with members of its own`, async () => {
      const save = stage(() => Object.assign(Promise.reject('failed'), { id: 1 }));
      expect(await unhandledDuring(() => save()[method](noop, noop).catch(noop))).to.eql([]);
    });
  }
});
