// Preloaded to point the package's name at the browser build.
import { register } from 'node:module';

register('./web-build-resolver.js', import.meta.url);
