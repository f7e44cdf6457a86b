import { expect } from 'chai';
import { hasNodeTypes, typeCheck } from '../support/type-check.js';

describe('the declarations', function () {
  this.timeout(120_000);

  it('accept and refuse what they should, with no other types installed', () => {
    expect(typeCheck(['anywhere'], { nodeTypes: false })).to.equal('');
  });

  it('work under bundler resolution, with experimental decorators', () => {
    const options = { module: 'esnext', moduleResolution: 'bundler', experimentalDecorators: true };
    expect(typeCheck(['anywhere/*.mts'], { nodeTypes: false, options })).to.equal('');
  });

  it('say why a wrong array is refused', () => {
    const errors = typeCheck(['refused/wrong-arrays.mts'], { nodeTypes: false }).split(/^(?=\S)/m);
    expect(errors).to.have.length(2);
    for (const error of errors) {
      expect(error).to.include('A returned array replaces the arguments of the next listener');
      expect(error).to.include('[id: number, note: string]');
    }
  });

  it('list the names for a misspelt one', () => {
    const errors = typeCheck(['refused/misspelt-names.mts'], { nodeTypes: false })
      .trim()
      .split('\n');
    expect(errors).to.have.length(3);
    for (const error of errors) {
      expect(error).to.match(
        /"ordre".* not assignable to parameter of type '[^<>]*"order"[^<>]*"paid"[^<>]*'/,
      );
    }
  });

  if (!hasNodeTypes) return;

  it("work with Node's, and take code written for node:events", () => {
    const edit = ({ read, write }) => {
      const original = read('node/drop-in.mts');
      write(
        'node/main.mts',
        original.replace("'node:events'", "'emitpipe'").replace(/.*watchStream.*/, ''),
      );
      write('node/core.mts', original.replace("'node:events'", "'emitpipe/core'"));
    };
    expect(typeCheck(['anywhere', 'node'], { edit })).to.equal('');
  });
});
