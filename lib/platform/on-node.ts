/** The browser build leaves out what stands behind this: the care for Node's tracers, and some tuning. */
export const onNode: boolean = true;
