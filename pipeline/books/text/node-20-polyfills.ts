// The parts of later JavaScript that PDF.js uses in reading text, and that unpdf does not itself supply.
// bench/own-volumes.js loads this file by itself, so it must import nothing.

const iteratorPrototype = Object.getPrototypeOf(Object.getPrototypeOf([].values()));
supply(globalThis, "Iterator", { prototype: iteratorPrototype });
supply(iteratorPrototype, "find", function (this: Iterable<unknown>, test: (item: unknown) => boolean) {
  return [...this].find(test);
});
supply(ArrayBuffer.prototype, "transferToFixedLength", function (this: ArrayBuffer, length: number) {
  return this.slice(0, length);
});

function supply(owner: object, name: string, value: unknown): void {
  if (!(name in owner)) Object.defineProperty(owner, name, { value, writable: true, configurable: true });
}
