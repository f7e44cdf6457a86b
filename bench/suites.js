// The sets of workloads, under the names by which a cell is told of them.
import { bareLoops, otherMethods } from './bare-loops.js';
import { features } from './features.js';
import { programs } from './programs.js';
import { headline } from './workloads.js';

export const suites = { headline, bareLoops, otherMethods, programs, features };
