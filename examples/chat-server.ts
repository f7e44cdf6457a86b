// A chat server on `ws`. A user stays joined when their connection drops, and can link again.
// Clients send `{ type: 'join', username, token? }` and `{ type: 'say', text }` as JSON.
import { randomUUID } from 'node:crypto';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { EventEmitter, waitFor } from 'emitpipe';
import { type WebSocket, WebSocketServer } from 'ws';

export interface ChatEvents {
  join: [username: string];
  link: [username: string];
  unlink: [username: string];
  kick: [username: string];
  /** Listeners may rewrite a message, or block it. What is left is broadcast. */
  message: [username: string, text: string];
  /** A message has passed. Servers that are bridged share this, `link` and `unlink`. */
  said: [username: string, text: string];
  /** A client sent something that could not be used. */
  refused: [reason: string];
}

export interface PresenceEvents {
  presence: [username: string, online: boolean];
}

export type ServerMessage =
  | { type: 'welcome'; token: string }
  | { type: 'message'; from: string; text: string }
  | { type: 'presence'; username: string; online: boolean }
  | { type: 'error'; reason: string };

interface User {
  /** Proves that a later connection is the same user's. */
  token: string;
  socket?: WebSocket;
}

export class ChatServer extends EventEmitter<ChatEvents> {
  readonly #users = new Map<string, User>();
  #server: WebSocketServer | undefined;

  constructor() {
    super();
    const announce = (online: boolean) => (username: string) =>
      this.broadcast({ type: 'presence', username, online }, username);
    this.on('link', announce(true)).on('unlink', announce(false));
    this.on('said', (from, text) => this.broadcast({ type: 'message', from, text }, from));
  }

  /** Starts the server, on any free port by default, and resolves to the port. */
  async listen(port = 0): Promise<number> {
    if (this.#server) throw new Error('The server is already listening');
    // `exclusive` gives each of a cluster's workers a port of its own.
    const http = createServer().listen({ port, host: '127.0.0.1', exclusive: true });
    const server = (this.#server = new WebSocketServer({ server: http }));
    server.on('connection', (socket) => this.#accept(socket));
    try {
      await waitFor(server, 'listening');
    } catch (error) {
      this.#server = undefined;
      throw error;
    }
    return (server.address() as AddressInfo).port;
  }

  async close(): Promise<void> {
    const server = this.#server;
    if (!server) return;
    this.#server = undefined;
    for (const username of this.#users.keys()) this.unlink(username);
    for (const socket of server.clients) socket.terminate();
    server.close();
    await waitFor(server.options.server!.close(), 'close');
  }

  getStatus() {
    const users = this.getUsers();
    const linked = users.filter((user) => user.linked).length;
    return { listening: this.#server !== undefined, users: users.length, linked };
  }

  getUsers() {
    return [...this.#users].map(([username, { socket }]) => ({ username, linked: !!socket }));
  }

  /** Links a connection to a new user or, given their token, to one who has joined before. */
  join(username: string, socket: WebSocket, token?: string): void {
    const known = this.#users.get(username);
    if (known && known.token !== token) throw new Error(`The name ${username} is taken`);
    if (this.#usernameOf(socket)) throw new Error('This connection has joined already');
    this.unlink(username);
    const user = { token: known?.token ?? randomUUID(), socket };
    this.#users.set(username, user);
    this.send(username, { type: 'welcome', token: user.token });
    if (!known) this.emit('join', username);
    // A 'join' listener may have sent the user away again.
    if (this.#users.get(username)?.socket === socket) this.emit('link', username);
  }

  /** Closes a user's connection, and keeps them joined. Returns whether they had one. */
  unlink(username: string): boolean {
    const user = this.#users.get(username);
    if (!user?.socket) return false;
    user.socket.close();
    delete user.socket;
    this.emit('unlink', username);
    return true;
  }

  /** Removes a user altogether. Returns whether there was one. */
  kick(username: string): boolean {
    this.unlink(username);
    if (!this.#users.delete(username)) return false;
    this.emit('kick', username);
    return true;
  }

  /** Returns whether the user has a connection to send on. */
  send(username: string, message: ServerMessage): boolean {
    const socket = this.#users.get(username)?.socket;
    socket?.send(JSON.stringify(message));
    return socket !== undefined;
  }

  broadcast(message: ServerMessage, skipUsername?: string): void {
    for (const username of this.#users.keys()) {
      if (username !== skipUsername) this.send(username, message);
    }
  }

  /** A narrower view, for code that should see who is online and nothing that they say. */
  presence() {
    return this.pipe<PresenceEvents>((tap) => {
      tap.on('link', (username) => tap.emit('presence', username, true));
      tap.on('unlink', (username) => tap.emit('presence', username, false));
    });
  }

  #accept(socket: WebSocket): void {
    socket.on('message', (data) => {
      try {
        this.#receive(socket, JSON.parse(String(data)));
      } catch (error) {
        const reason = (error as Error).message;
        socket.send(JSON.stringify({ type: 'error', reason }));
        this.emit('refused', reason);
      }
    });
    // A broken frame. `ws` closes the connection itself.
    socket.on('error', (error) => this.emit('refused', error.message));
    socket.on('close', () => {
      const username = this.#usernameOf(socket);
      if (username) this.unlink(username);
    });
  }

  #receive(socket: WebSocket, request: Record<string, unknown> | null): void {
    const { type, username, token, text } = request ?? {};
    if (type === 'join' && typeof username === 'string' && username) {
      this.join(username, socket, token as string | undefined);
    } else if (type === 'say' && typeof text === 'string') {
      this.#say(this.#usernameOf(socket), text);
    } else {
      throw new Error('Expected a join or a say message');
    }
  }

  #say(username: string | undefined, text: string): void {
    if (!username) throw new Error('Join first');
    const { args, stopped } = this.emitResult('message', username, text);
    if (stopped) this.send(username, { type: 'error', reason: 'The message was blocked' });
    else this.emit('said', ...args);
  }

  #usernameOf(socket: WebSocket): string | undefined {
    return [...this.#users].find(([, user]) => user.socket === socket)?.[0];
  }
}

/** Tidies each message, and then blocks those that hold a banned word. */
export function moderate(chat: ChatServer, banned: string[]): ChatServer {
  const words = banned.map((word) => word.toLowerCase());
  return chat
    .on('message', (_, text) => !words.some((word) => text.toLowerCase().includes(word)), 20)
    .on('message', (username, text) => [username, text.trim().replace(/\s+/g, ' ')], 10);
}
