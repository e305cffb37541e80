// Stored values: MessagePack, then its CRC-32 in four little-endian bytes. SQLite checks its own
// structure but not what a blob holds, so a flipped bit would otherwise be read as another number.

import { crc32 } from 'node:zlib';
import { pack, unpack } from '../common/packing';

const CHECKSUM_BYTES = 4;

export function toBlob(value: unknown): Buffer {
  const packed = pack(value);
  const checksum = Buffer.alloc(CHECKSUM_BYTES);
  checksum.writeUInt32LE(crc32(packed));
  return Buffer.concat([packed, checksum]);
}

export function isIntact(blob: Buffer): boolean {
  const length = blob.length - CHECKSUM_BYTES;
  return length > 0 && crc32(blob.subarray(0, length)) === blob.readUInt32LE(length);
}

/** A damaged blob fails under SQLite's code for a damaged file, and gets the same advice. */
export function fromBlob(blob: Buffer): unknown {
  if (!isIntact(blob))
    throw Object.assign(new Error('A stored value fails its checksum'), { code: 'SQLITE_CORRUPT' });
  return unpack(blob.subarray(0, -CHECKSUM_BYTES));
}
