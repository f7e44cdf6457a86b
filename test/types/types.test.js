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

  const firstLinesOf = (file) =>
    typeCheck([`refused/${file}`], { nodeTypes: false })
      .split('\n')
      .filter((line) => /^\S/.test(line));

  it('say in a short first line why a wrong array is refused', () => {
    const errors = firstLinesOf('wrong-arrays.mts');
    expect(errors).to.have.length(3);
    for (const error of errors) {
      expect(error).to.include('A returned array replaces the arguments of the next listener');
      expect(error).to.include('[id: number, note: string]').and.have.length.below(287);
    }
  });

  it('say why an event cannot pass a tap', () => {
    const reasons = firstLinesOf('wrong-passes.mts').map((error) =>
      /\{ '(.*?)': (.*?); \}/.exec(error).slice(1),
    );
    expect(reasons).to.eql([
      ['The derived emitter has no event', '"paid"'],
      ['The derived emitter has other args for', '"order"'],
      ['The source has no event', '"ordre"'],
      ['No event matches', 'Pattern<"user.*", ".">'],
    ]);
  });

  it('name a misspelt option in a short first line', () => {
    const errors = firstLinesOf('misspelt-options.mts');
    expect(errors).to.have.length(9);
    for (const error of errors) {
      expect(error).to.include("'prority' does not exist").and.not.include('FewerParameters');
      expect(error).to.have.length.below(237);
    }
  });

  it('list the names for a misspelt one', () => {
    const errors = firstLinesOf('misspelt-names.mts');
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
