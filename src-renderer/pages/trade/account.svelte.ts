import { SvelteMap, SvelteSet } from 'svelte/reactivity';
import {
  type Account,
  type AccountChanges,
  accountSchema,
  fieldsWithin,
  inCurrency,
  isSame,
  withChanges,
} from '../../../src-main/api/contract';
import { Action } from '../../state/activity.svelte';

/** The portfolios, by id, whose account form has changes that are not saved. */
export const unsaved = new SvelteSet<number>();

/** What is typed, laid over the saved account, so that changes saved elsewhere show through it. */
export class AccountDraft {
  readonly action = new Action();
  changes = $state.raw<AccountChanges>({});
  /** The base currency in which the changes were begun. */
  typedIn: string | undefined;
  /** What was saved at each changed setting when it was first typed in. */
  private readonly seen = new SvelteMap<string, unknown>();

  constructor(private readonly saved: () => Account) {}

  get account(): Account {
    return withChanges(inCurrency(this.saved(), this.changes.currency), this.changes);
  }

  get isChanged(): boolean {
    return !isSame(this.account, this.saved());
  }

  get fields() {
    return new SvelteMap(fieldsWithin(accountSchema, this.account).map((own) => [own.path, own]));
  }

  /** Whether a setting that was typed has been saved otherwise since, as from another window. */
  get isSavedElsewhere(): boolean {
    return [...this.seen].some(([path, before]) =>
      [before, this.valueAt(path)].every((own) => !isSame(own, valueIn(this.saved(), path))),
    );
  }

  valueAt(path: string): unknown {
    return valueIn(this.account, path);
  }

  /** Undefined removes the setting. */
  setValue(path: string, value: unknown): void {
    const [key, inner] = keysOf(path);
    const group = this.changes[key] as object | undefined;
    this.typedIn ??= this.saved().currency;
    if (!this.seen.has(path)) this.seen.set(path, valueIn(this.saved(), path));
    this.changes = {
      ...this.changes,
      [key]: inner === undefined ? (value ?? null) : { ...group, [inner]: value ?? null },
      ...(key === 'currency' && { fx: undefined }),
    };
  }

  problemAt(path: string) {
    return this.action.problemAt(`account.${path}`);
  }

  discard(): void {
    [this.changes, this.typedIn] = [{}, undefined];
    this.seen.clear();
  }
}

function valueIn(account: Account, path: string): unknown {
  const [key, inner] = keysOf(path);
  const value: unknown = account[key];
  return inner === undefined
    ? value
    : Object.entries(value as object).find(([name]) => name === inner)?.[1];
}

/** A market's name may hold a dot itself. */
function keysOf(path: string): [keyof Account, string | undefined] {
  const [key, ...rest] = path.split('.');
  return [key as keyof Account, rest.length > 0 ? rest.join('.') : undefined];
}
