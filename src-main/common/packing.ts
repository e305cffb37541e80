// MessagePack with typed arrays. It is both the wire format and the format of stored blobs,
// because JSON loses NaN and typed arrays. The extension numbers are therefore fixed for good.

import { decode, decodeMultiStream, encode, ExtensionCodec } from '@msgpack/msgpack';

const extensionCodec = new ExtensionCodec();

for (const [type, Numbers] of [
  [1, Float64Array],
  [2, Int32Array],
] as const) {
  extensionCodec.register({
    type,
    encode: (value) =>
      value instanceof Numbers
        ? new Uint8Array(value.buffer, value.byteOffset, value.byteLength)
        : null,
    // The copy aligns the bytes.
    decode: (bytes) => new Numbers(new Uint8Array(bytes).buffer),
  });
}

export function pack(value: unknown): Uint8Array<ArrayBuffer> {
  return encode(value, { extensionCodec, ignoreUndefined: true });
}

export function unpack(bytes: Uint8Array): unknown {
  return decode(bytes, { extensionCodec });
}

export function unpackStream(stream: ReadableStream<Uint8Array>): AsyncIterable<unknown> {
  return decodeMultiStream(stream, { extensionCodec });
}
