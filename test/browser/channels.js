// The channels that only a browser has. scripts/chromium.js serves the far ends.
import { describeChannel } from '../support/channel-suite.js';

describeChannel('a Web Worker', () => {
  const channel = new Worker('/peer.js', { type: 'module' });
  return { channel, noise: (value) => channel.postMessage(value), stop: () => channel.terminate() };
});

describeChannel('a BroadcastChannel to another tab', async () => {
  const started = new Promise((resolve) => addEventListener('message', resolve, { once: true }));
  // A closing tab lingers, so each has a channel of its own.
  const channel = `tabs${Math.random()}`;
  const tab = open(`/tab#${channel}`);
  await started;
  return { channel, stop: () => tab.close() };
});
