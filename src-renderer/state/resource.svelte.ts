import type { Failure } from '../../src-main/api/contract';
import { failureOf } from '../backend/client';

/** A value that is fetched again whenever the state that `load` reads changes. Make it in a component. */
export class Resource<Value> {
  /** The last value stays while the next is loading, so that the screen does not flash. */
  value = $state.raw<Value>();
  failure = $state.raw<Failure>();
  loading = $state(false);

  constructor(load: (signal: AbortSignal) => Promise<Value> | undefined) {
    $effect(() => {
      const controller = new AbortController();
      const settle = (value?: Value, failure?: Failure) => {
        if (controller.signal.aborted) return;
        this.value = value;
        this.failure = failure;
        this.loading = false;
      };
      const pending = load(controller.signal);
      this.loading = true;
      if (pending) pending.then(settle, (error: unknown) => settle(undefined, failureOf(error)));
      else settle();
      return () => controller.abort();
    });
  }
}

/** Lets typing pause before a request goes out. */
export function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}
