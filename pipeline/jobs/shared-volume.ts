import { deserialize, serialize } from "node:v8";
import { cached } from "../collections.js";
import type { Volume } from "../volume.js";

/** A volume as it goes to a worker. Copying a large one for each of its many tasks would cost more than some tasks. */
export interface SharedVolume {
  readonly id: number;
  readonly bytes: Uint8Array;
}

const shared = new WeakMap<Volume, SharedVolume>();
let count = 0;

export function share(volume: Volume): SharedVolume {
  return cached(shared, volume, () => {
    const own = serialize(volume);
    const bytes = new Uint8Array(new SharedArrayBuffer(own.length));
    bytes.set(own);
    return { id: ++count, bytes };
  });
}

const opened = new Map<number, Volume>();
const MOST_OPENED = 16;

/** On a worker. The same object each time, so that what is cached against its tables is found again. */
export function open({ id, bytes }: SharedVolume): Volume {
  const volume = cached(opened, id, () => deserialize(Buffer.from(bytes)));
  if (opened.size > MOST_OPENED) opened.delete(opened.keys().next().value!);
  return volume;
}
