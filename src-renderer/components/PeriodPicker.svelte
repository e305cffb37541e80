<!-- The dates that the figures cover. A click on them asks for others, to the day. -->
<script lang="ts">
  import { parseDay, type Review } from '../../src-main/api/contract';
  import { isDate } from '../format';
  import { sharedZoom } from '../state/zoom.svelte';
  import TextField from './fields/TextField.svelte';

  interface Props {
    shown: Review['period'];
    /** The first and last date on offer, and how the whole of them is worded. */
    first: string;
    last: string;
    whole: string;
  }

  const { shown, first, last, whole }: Props = $props();
  const zoom = sharedZoom();
  let dialog = $state<HTMLDialogElement>();
  let [from, to] = $state<(string | undefined)[]>([]);
  let tried = $state(false);

  function faultOf(text: string | undefined): string | undefined {
    return text === undefined || isDate(text) ? undefined : 'Enter a real date as YYYY-MM-DD.';
  }

  const [start, end] = $derived([from ?? first, to ?? last]);
  const fromFault = $derived(
    faultOf(from) ?? (start >= last ? `Start before the last date, ${last}.` : undefined),
  );
  const toFault = $derived(
    faultOf(to) ??
      (!fromFault && (end <= start || end <= first)
        ? `End after ${start > first ? start : first}.`
        : undefined),
  );

  function open() {
    [from, to] = shown.isWhole ? [] : [shown.from, shown.to];
    tried = false;
    dialog?.showModal();
  }

  function submit(event: SubmitEvent) {
    event.preventDefault();
    tried = true;
    if (fromFault ?? toFault) return;
    zoom.range = [parseDay(start), parseDay(end)];
    dialog?.close();
  }
</script>

<button type="button" class="link dates" title="Choose a period" onclick={open}>
  {#if shown.isWhole}{whole}{:else}<b>only {shown.from} to {shown.to}</b>{/if}
</button>
{#if !shown.isWhole}
  <button type="button" class="link dates" onclick={() => (zoom.range = undefined)}>
    (show all)
  </button>
{/if}
<dialog bind:this={dialog} class="card" aria-label="Choose a period">
  <form class="stack" onsubmit={submit}>
    <p>The figures will cover the returns dated in this period.</p>
    <div class="pair">
      <TextField
        label="Period from"
        blank={first}
        error={tried ? fromFault : undefined}
        bind:value={from}
      />
      <TextField
        label="Period to"
        blank={last}
        error={tried ? toFault : undefined}
        bind:value={to}
      />
    </div>
    <div class="row">
      <button type="button" onclick={() => dialog?.close()}>Cancel</button>
      <button type="submit" class="primary">Show the period</button>
    </div>
  </form>
</dialog>

<style>
  button.dates,
  button.dates:hover:enabled {
    min-height: 0;
    font-weight: inherit;
  }

  dialog {
    width: 400px;
  }
</style>
