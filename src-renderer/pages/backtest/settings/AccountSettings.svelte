<!-- The size of the account that is tested. What only an account has is folded beneath it. -->
<script lang="ts">
  import { isSized, typicalRate } from '../../../../src-main/api/contract';
  import ContractChoices from '../../../components/fields/ContractChoices.svelte';
  import NumberField from '../../../components/fields/NumberField.svelte';
  import Setting from '../../../components/fields/Setting.svelte';
  import Fold from '../../../components/Fold.svelte';
  import { compact } from '../../../format';
  import { isImported } from '../../../imported-rates';
  import type { Draft } from '../../../state/draft.svelte';
  import type { MarketEntry } from '../../../state/library.svelte';
  import { contractsText } from '../../../study-text';
  import { without } from '../../../without';
  import Problems from './Problems.svelte';

  const { draft, markets }: { draft: Draft; markets: MarketEntry[] } = $props();
  const { account } = $derived(draft.study);
  const base = $derived(account.currency.trim().toUpperCase());
  const currencies = $derived(
    [...markets.map(({ currency }) => currency ?? ''), ...Object.keys(account.fx ?? {})].filter(
      (code, at, all) => code && code !== base && all.indexOf(code) === at,
    ),
  );

  function withEntry<Value>(record: Record<string, Value> = {}, key: string, value?: Value) {
    return value === undefined ? without(record, key) : { ...record, [key]: value };
  }

  function typical(code: string): string {
    if (!draft.study.synthetic && isImported(code, base)) return 'Imported';
    const rate = typicalRate(code, base);
    return Number.isNaN(rate) ? 'Needed' : compact(rate, 3);
  }

  /** Rates are prices in the account's currency, and mean nothing in another. */
  const currency = {
    get fields() {
      return draft.fields;
    },
    valueAt: (path: string) => draft.valueAt(path),
    problemAt: (path: string) => draft.problemAt(path),
    setValue(path: string, value: unknown) {
      draft.setValue(path, value);
      account.fx = undefined;
    },
  };
</script>

<div class="size">
  <Setting {draft} path="account.nav" hint="" blank="Any (fractional)" />
  <Setting draft={currency} path="account.currency" />
</div>
{#if isSized(draft.study) || account.contracts}
  <Problems {draft} paths={['account.contracts', 'account.fx']} />
  <Fold title={['Contracts and FX rates', contractsText(draft.study)].filter(Boolean).join(': ')}>
    <div class="stack">
      <ContractChoices
        {markets}
        chosen={account.contracts ?? {}}
        onchoose={(symbol, entry) =>
          (account.contracts = withEntry(account.contracts, symbol, entry))}
      />
      <div class="pair">
        {#each currencies as code (code)}
          <NumberField
            label="One {code} is worth"
            unit={base}
            blank={typical(code)}
            error={draft.problemAt(`account.fx.${code}`)}
            bind:value={
              () => account.fx?.[code], (rate) => (account.fx = withEntry(account.fx, code, rate))
            }
          />
        {/each}
      </div>
    </div>
  </Fold>
{:else}
  <p class="hint">
    Give a size, such as 10m, to test whole contracts within each market's liquidity.
  </p>
{/if}

<style>
  .size {
    display: grid;
    grid-template-columns: 2fr 1fr;
    gap: 8px;
  }
</style>
