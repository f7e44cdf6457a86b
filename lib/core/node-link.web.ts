// The web has no async resources, no domains and no other emitter to pass for.
export function linkToNode(_constructor: object, _extras: PropertyDescriptorMap): void {}
