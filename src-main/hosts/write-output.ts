import writeFileAtomic from 'write-file-atomic';
import { errorCode, Refusal } from '../common/refusal';

/** The file appears whole or not at all. */
export async function writeOutput(path: string, bytes: Uint8Array): Promise<void> {
  try {
    await writeFileAtomic(path, Buffer.from(bytes));
  } catch (error) {
    throw new Refusal(
      'input',
      `${path} could not be written (${errorCode(error)}). Check that its folder exists, is writable and has space.`,
    );
  }
}
