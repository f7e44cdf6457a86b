import { expect } from 'chai';
import { record } from 'emitpipe/testing';
import { connectTo, expectSharedChat } from '../support/chat.js';
import { importTypeScript } from '../support/compile.js';
import { rejectionOf } from '../support/helpers.js';

const { ChatServer, moderate } = await importTypeScript('examples/chat-server.ts', 'chat-server');

describe('the chat server', () => {
  let chat, port, seen;
  beforeEach(async () => {
    chat = moderate(new ChatServer(), ['Buy Now']);
    port = await chat.listen();
    seen = record(chat);
  });
  afterEach(() => chat.close());

  const connect = () => connectTo(`ws://127.0.0.1:${port}`);

  async function join(username, token) {
    const client = await connect();
    client.send({ type: 'join', username, token });
    const [welcome] = await client.inbox.next('welcome');
    return { ...client, ...welcome, say: (text) => client.send({ type: 'say', text }) };
  }

  it('rewrites a message, and sends it to everyone else', async () => {
    const [ada, bob] = [await join('ada'), await join('bob')];
    ada.say('  hello   there ');
    expect(await bob.inbox.next('message')).to.eql([{ from: 'ada', text: 'hello there' }]);
    bob.say('hi');
    expect(await ada.inbox.next('message')).to.eql([{ from: 'bob', text: 'hi' }]);
  });

  it('blocks a message after rewriting it', async () => {
    const [ada, bob] = [await join('ada'), await join('bob')];
    ada.say('BUY    now');
    ada.say('sorry');
    expect(await ada.inbox.next('refusal')).to.eql([{ reason: 'The message was blocked' }]);
    expect(await bob.inbox.next('message')).to.eql([{ from: 'ada', text: 'sorry' }]);
  });

  it('keeps a user whose connection drops, and links them again', async () => {
    const ada = await join('ada');
    ada.socket.terminate();
    await seen.next('unlink');
    expect(chat.getUsers()).to.eql([{ username: 'ada', linked: false }]);
    expect(chat.send('ada', { type: 'message', from: 'server', text: 'lost' })).to.equal(false);

    await join('ada', ada.token);
    expect(chat.getStatus()).to.eql({ listening: true, users: 1, linked: 1 });
    expect(seen.events.map(({ event }) => event)).to.eql(['join', 'link', 'unlink', 'link']);
  });

  it('moves a user to their newer connection', async () => {
    const older = await join('ada');
    const newer = await join('ada', older.token);
    await older.inbox.next('close');
    chat.broadcast({ type: 'message', from: 'server', text: 'still here' });
    expect((await newer.inbox.next('message'))[0].text).to.equal('still here');
  });

  it("refuses a taken name, and a connection's second join", async () => {
    const [ada, stranger] = [await join('ada'), await connect()];
    stranger.send({ type: 'join', username: 'ada' });
    ada.send({ type: 'join', username: 'other' });
    expect(await stranger.inbox.next('refusal')).to.eql([{ reason: 'The name ada is taken' }]);
    expect(await ada.inbox.next('refusal')).to.eql([
      { reason: 'This connection has joined already' },
    ]);
  });

  it('forgets a kicked user', async () => {
    const ada = await join('ada');
    expect([chat.kick('ada'), chat.kick('ada')]).to.eql([true, false]);
    await ada.inbox.next('close');
    expect([await seen.next('kick'), chat.getUsers()]).to.eql([['ada'], []]);
  });

  it('does not link a user who is kicked on joining', async () => {
    chat.on('join', (username) => void chat.kick(username));
    await (await join('ada')).inbox.next('close');
    expect(seen.events.map(({ event }) => event)).not.to.include('link');
  });

  it('survives malformed messages', async () => {
    const client = await connect();
    for (const data of ['{', 'null', '{"type":"say"}', '{"type":"say","text":"too early"}']) {
      client.socket.send(data);
      await client.inbox.next('refusal');
    }
    client.socket.send(Buffer.from([0xff]), { binary: false });
    await seen.next('refused', (reason) => reason.includes('UTF-8'));
    await join('ada');
    await seen.none('message');
  });

  it('offers a view with presence alone', async () => {
    const view = record(chat.presence());
    const ada = await join('ada');
    ada.say('private');
    await seen.next('message');
    chat.unlink('ada');
    expect(view.events).to.eql([
      { event: 'presence', args: ['ada', true] },
      { event: 'presence', args: ['ada', false] },
    ]);
  });

  it('reports a port in use, and closes its connections when it closes', async () => {
    const rival = new ChatServer();
    expect((await rejectionOf(rival.listen(port))).code).to.equal('EADDRINUSE');
    expect(rival.getStatus().listening).to.equal(false);

    const ada = await join('ada');
    await chat.close();
    await ada.inbox.next('close');
    expect(chat.getStatus()).to.eql({ listening: false, users: 1, linked: 0 });
  });
});

describe('the chat server as two processes', function () {
  this.timeout(60_000);

  it('shares messages and presence over a cluster', () => expectSharedChat({ REDIS_URL: '' }));
});
