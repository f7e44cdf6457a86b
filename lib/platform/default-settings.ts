import type { Settings } from '../../types/internal.js';

/** Every key is here, so that all settings have one shape. */
export const DEFAULT_SETTINGS: Settings = {
  pipeline: true,
  onError: undefined,
  getHooks: undefined,
  hooks: undefined,
  source: undefined,
  getPatterns: undefined,
  getAddresses: undefined,
  removers: undefined,
  resultWatchers: undefined,
  followers: undefined,
};
