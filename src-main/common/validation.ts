import { z } from 'zod';
import { nearest } from './phrases';
import { type Problem, Refusal } from './refusal';

z.config({ jitless: true });

/** An object whose unknown keys are errors that suggest the nearest name. */
export function fields<Shape extends z.ZodRawShape>(shape: Shape) {
  const known = Object.keys(shape);
  const explain = (key: string) =>
    `Unknown key "${key}".${known.length > 0 ? ` Did you mean "${nearest(key, known)}"?` : ''}`;
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys' ? issue.keys.map(explain).join(' ') : undefined,
  });
}

/** A number whose every fault gets the same plain statement of what is allowed. */
export function numberFrom(min: number, max: number) {
  const error = `Enter a number from ${min} to ${max}.`;
  return z.number({ error }).min(min, { error }).max(max, { error });
}

export function wholeFrom(min: number, max: number) {
  const error = `Enter a whole number from ${min} to ${max}.`;
  return z.int({ error }).min(min, { error }).max(max, { error });
}

export function positiveUpTo(max: number) {
  const error = `Enter a number above 0, up to ${max}.`;
  return z.number({ error }).positive({ error }).max(max, { error });
}

export const isoDate = z.iso.date({ error: 'Enter a real date as YYYY-MM-DD.' });

export function validate<Schema extends z.ZodType>(
  schema: Schema,
  input: unknown,
): z.output<Schema> {
  const parsed = schema.safeParse(input);
  if (parsed.success) return parsed.data;
  const problems: Problem[] = parsed.error.issues.map((issue) => ({
    path: issue.path.join('.'),
    message: issue.message,
  }));
  const lines = problems.map(({ path, message }) => (path ? `${path}: ${message}` : message));
  throw new Refusal('input', [...new Set(lines)].join('\n'), problems);
}
