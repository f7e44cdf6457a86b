// The browser build generates no code, so that it passes a strict Content-Security-Policy.
import type { Runner } from './runners.js';

export function runnerOf(_list: object): Runner | undefined {
  return undefined;
}

export function isSampled(): boolean {
  return false;
}

export function sample(..._args: unknown[]): void {}

export function forgetListener(..._args: unknown[]): void {}
