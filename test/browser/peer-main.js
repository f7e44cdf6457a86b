// The script of a Web Worker, or of a second tab.
import { startPeer } from '../support/peer.js';

const isTab = 'document' in self;
startPeer(isTab ? location.hash.slice(1) : self);
if (isTab) opener.postMessage('started');
