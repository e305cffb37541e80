<!-- The quotes behind a finding, each with the means to correct or exclude it. -->
<script lang="ts">
  import { call } from '../../backend/client';
  import FormFailure from '../../components/FormFailure.svelte';
  import NumberField from '../../components/fields/NumberField.svelte';
  import { quoteName } from '../../format';
  import { Action } from '../../state/activity.svelte';
  import { library } from '../../state/library.svelte';

  interface Quote {
    date: string;
    contract: number;
    close: number;
  }

  const { symbol, quotes }: { symbol: string; quotes: Quote[] } = $props();
  const action = new Action();
  const typed = $state<Record<string, number | undefined>>({});
  let saving = $state<string>();
  const nameOf = ({ date, contract }: Quote) => `${quoteName(contract)} on ${date}`;

  function correct(quote: Quote, close: number | null) {
    const { date, contract } = quote;
    saving = nameOf(quote);
    void library.change(action, () => call('quotes.correct', { symbol, date, contract, close }));
  }
</script>

<div class="card stack">
  {#each quotes as quote (nameOf(quote))}
    {const name = $derived(nameOf(quote))}
    <form
      class="row baseline"
      aria-label="Correct {name}"
      onsubmit={(event) => {
        event.preventDefault();
        correct(quote, typed[name] ?? quote.close);
      }}
    >
      <NumberField
        label={name}
        error={saving === name ? action.problemAt('close') : undefined}
        bind:value={() => typed[name] ?? quote.close, (close) => (typed[name] = close)}
      />
      <button type="submit" disabled={action.busy || (typed[name] ?? quote.close) === quote.close}>
        Save correction
      </button>
      <button
        type="button"
        class="quiet"
        disabled={action.busy}
        onclick={() => correct(quote, null)}
      >
        Exclude
      </button>
    </form>
  {/each}
  <FormFailure failure={action.failure} fields={['close']} />
  <p class="hint">
    The imported quote is kept. Undo a correction under the market's checks on the Data page.
  </p>
</div>

<style>
  .card {
    width: 100%;
    color: var(--text);
  }
</style>
