import type { Settings } from '../../types/internal.js';

/** A setting that is missing counts as its default. Listing them all is only tuning. */
export const DEFAULT_SETTINGS = {} as Settings;
