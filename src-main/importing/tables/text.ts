// Bytes to text, in whichever encoding Excel, Windows or a script saved them.

import { isUtf8 } from 'node:buffer';
import { createReadStream } from 'node:fs';
import { fileFault } from '../faults';

const CHUNK_BYTES = 1 << 18;

export function detectEncoding(start: Uint8Array): string {
  if (start[0] === 0xff && start[1] === 0xfe) return 'utf-16le';
  if (start[0] === 0xfe && start[1] === 0xff) return 'utf-16be';
  const sample = start.subarray(0, 2000);
  const zerosAt = (parity: number) =>
    sample.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  if (zerosAt(1) > sample.length / 3) return 'utf-16le';
  if (zerosAt(0) > sample.length / 3) return 'utf-16be';
  return 'utf-8';
}

export interface TextChunk {
  /** Whole lines, each ended by \n, except that the file's last may have no end. */
  text: string;
  bytesRead: number;
}

/** Stops with a refusal at any line longer than `longestLine` characters. */
export async function* readLines(path: string, longestLine: number): AsyncGenerator<TextChunk> {
  let wide: TextDecoder | null | undefined;
  let pending = '';
  let bytesRead = 0;
  // Until a line is whole, 8-bit text is held as Latin-1, which keeps its bytes as they are.
  const finish = (text: string): TextChunk => {
    if (text.includes('\0')) throw fileFault('This is not a text file. Save it as CSV or xlsx.');
    return { text: (wide ? text : decodeNarrow(text)).replace(/\r+\n|\r/g, '\n'), bytesRead };
  };
  for await (const bytes of createReadStream(path, {
    highWaterMark: CHUNK_BYTES,
  }) as AsyncIterable<Buffer>) {
    if (wide === undefined) {
      const encoding = detectEncoding(bytes);
      wide = encoding === 'utf-8' ? null : new TextDecoder(encoding);
    }
    bytesRead += bytes.length;
    pending += wide ? wide.decode(bytes, { stream: true }) : bytes.toString('latin1');
    // A final \r may be half of \r\n, so it waits for the next chunk.
    const end = pending.lastIndexOf('\n') + 1 || pending.slice(0, -1).lastIndexOf('\r') + 1;
    if (pending.length - end > longestLine) {
      throw fileFault(
        `A line is longer than ${longestLine.toLocaleString('en-US')} characters, so this is not a table of prices.`,
      );
    }
    if (end > 0) yield finish(pending.slice(0, end));
    pending = pending.slice(end);
  }
  // Old Windows tools end a file with Ctrl-Z.
  if (pending.endsWith('\x1a')) pending = pending.slice(0, -1);
  if (pending) yield finish(pending);
}

/** UTF-8 where the bytes are valid as that, else the Windows code page that Excel uses. */
function decodeNarrow(latin1: string): string {
  if (!/[\x80-\xff]/.test(latin1)) return latin1;
  const bytes = Buffer.from(latin1, 'latin1');
  return new TextDecoder(isUtf8(bytes) ? 'utf-8' : 'windows-1252').decode(bytes);
}
