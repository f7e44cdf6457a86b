import { expect } from 'chai';
import { compileText } from '../support/compile.js';
import { node } from '../support/processes.js';
import { expectPromisedOutput, samples, textOf } from '../support/samples.js';
import { typeCheck } from '../support/type-check.js';

describe('the docs', function () {
  this.timeout(120_000);

  // test/redis runs those that need a server.
  for (const sample of samples.filter(({ name }) => !name.startsWith('docs-redis')))
    it(`print what they say in sample ${sample.name}`, () => expectPromisedOutput(sample));

  it('have a WebSocket server that outlives frames which are no messages', () => {
    const frames = [
      '"hello"',
      'Buffer.of(0xff, 0xfe), { binary: false }',
      'Buffer.alloc(2 ** 21)',
      '"null"',
    ];
    const intruders = frames.map(
      (frame) => `{
      const intruder = new WebSocket('ws://127.0.0.1:' + server.address().port).on('error', () => {});
      await once(intruder, 'open');
      intruder.send(${frame});
      intruder.close();
      await new Promise((resolve) => intruder.on('close', resolve));
    }`,
    );
    const { code } = samples.find((sample) => sample.code.includes('WebSocketServer'));
    const intruded = code.replace('const sale = ', `${intruders.join('')}\n$&`);
    expect(intruded).not.to.equal(code);
    expect(node([compileText(intruded, 'intruded')])).to.equal('[ 250 ]\n');
  });

  it('have TypeScript samples that compile, as the chat example does', () => {
    const typed = samples.filter(({ language }) => language === 'ts');
    const edit = ({ write }) => {
      for (const { name, code } of typed) write(`${name}.mts`, code);
      write('chat-server.mts', textOf('examples/chat-server.ts'));
      write(
        'chat-cluster.mts',
        textOf('examples/chat-cluster.ts').replace('server.js', 'server.mjs'),
      );
    };
    expect(typed).not.to.eql([]);
    expect(typeCheck(['*.mts'], { edit })).to.equal('');
  });
});
