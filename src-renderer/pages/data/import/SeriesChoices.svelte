<!-- A file's series, each with where it goes: its name, its link and its unit, or nowhere. -->
<script lang="ts">
  import { choiceFor, describeOverlap, listed } from '../../../../src-main/api/contract';
  import Table from '../../../components/Table.svelte';
  import { compact } from '../../../format';
  import { library } from '../../../state/library.svelte';
  import { wordAdvice } from '../../../wording';
  import type { Choose, PreviewedFile } from './importer.svelte';
  import { include, link, rename, scale } from './series-choices';

  interface Props {
    file: PreviewedFile;
    charted: string | undefined;
    onshow: (found: string) => void;
    onchoose: (choose: Choose) => void;
  }

  const { file, charted, onshow, onchoose }: Props = $props();
  const { options } = $derived(file);
  const id = $props.id();
  const PAGE = 100;
  let shown = $state(PAGE);

  const rows = $derived.by(() => {
    const read = new Map(file.series.map((series) => [series.found, series]));
    return file.found.map((found) => ({
      found,
      series: read.get(found),
      skipped: options.skip?.includes(found) ?? false,
    }));
  });
  type Row = (typeof rows)[number];
  // Past the first page, a series with a fault is listed all the same.
  const listedRows = $derived(
    rows.filter(({ series }, row) => row < shown || series?.destination?.fault),
  );
  const entryName = (entry: string | null) =>
    library.catalogue.find((each) => each.id === entry)?.name ?? 'Not linked';

  function fate({ destination, readers }: PreviewedFile['series'][number]): string {
    if (readers)
      return readers.length > 0 ? `Read by ${listed(readers)}` : 'No market reads it yet';
    if (!destination) return '';
    const { isNew, symbol, overlap, differing } = destination;
    if (isNew && overlap === 0) return 'A new market';
    return `Into ${symbol}: ${describeOverlap(overlap, differing)}`;
  }
</script>

{#snippet named({ found, series, skipped }: Row)}
  <div class="name">
    <input
      type="checkbox"
      aria-label="Import {found}"
      checked={!skipped}
      onchange={({ currentTarget }) => onchoose(include(found, currentTarget.checked))}
    />
    {#if series}
      <button
        type="button"
        class="link"
        aria-pressed={found === charted}
        onclick={() => onshow(found)}
      >
        {found}
      </button>
    {:else}{found}{/if}
  </div>
{/snippet}

{#snippet market({ found, skipped }: Row)}
  <input
    class="market"
    aria-label="Market of {found}"
    autocomplete="off"
    list={id}
    disabled={skipped}
    placeholder={found}
    value={choiceFor(options.names, found) ?? options.symbol ?? ''}
    onchange={({ currentTarget }) => onchoose(rename(found, currentTarget.value))}
  />
{/snippet}

{#snippet linked({ found, series }: Row)}
  {const destination = $derived(series?.destination)}
  {#if destination?.isNew}
    <select
      aria-label="Catalogue entry of {found}"
      bind:value={
        () => destination.catalogueId ?? (destination.fault?.code === 'links' ? '' : 'NONE'),
        (entry) => onchoose(link(found, entry))
      }
    >
      {#if destination.fault?.code === 'links'}<option value="">Choose…</option>{/if}
      <option value="NONE">Not linked</option>
      {#each library.catalogue as entry (entry.id)}<option value={entry.id}>
          {entry.name}
        </option>{/each}
    </select>
  {:else if destination}{entryName(destination.catalogueId)}{/if}
{/snippet}

{#snippet values({ series }: Row)}
  {#if series}{compact(series.count, 9)}<br /><span class="hint">
      {series.first} to {series.last}
    </span>{/if}
{/snippet}

{#snippet fated({ found, series, skipped }: Row)}
  {const destination = $derived(series?.destination)}
  <div class="fate">
    {#if skipped}Left out
    {:else if destination?.fault}<span class="error">{wordAdvice(destination.fault)}</span>
    {:else if series}{fate(series)}{/if}
    {const offered = $derived(destination?.quoteScale ?? destination?.proposedScale)}
    {#if offered}
      {#if destination?.proposedScale}<p class="hint">
          Its prices seem to be in a different unit from the catalogue's.
        </p>{/if}
      <label class="check">
        <input
          type="checkbox"
          aria-label="Use a quote scale of {offered} for {found}"
          checked={destination?.quoteScale !== undefined}
          onchange={({ currentTarget }) =>
            onchoose(scale(found, currentTarget.checked ? offered : undefined))}
        />Use a quote scale of {offered}
      </label>
    {/if}
  </div>
{/snippet}

<div class="card dense series">
  <Table
    label="Series found"
    form
    rows={listedRows}
    key={({ found }) => found}
    rowClass={({ found }) => ({ chosen: found === charted })}
    columns={[
      { title: 'Series', header: true, cell: named },
      { title: 'Goes into the market', text: true, cell: market },
      { title: 'Catalogue', text: true, class: 'muted', cell: linked },
      { title: 'Values', text: true, cell: values },
      { title: 'Destination', text: true, cell: fated },
    ]}
  />
  {#if listedRows.length < rows.length}
    <button type="button" class="link" onclick={() => (shown += PAGE)}>
      Show more of the {rows.length}
    </button>
  {/if}
  <datalist {id}>
    {#each library.markets as { symbol } (symbol)}<option value={symbol}></option>{/each}
  </datalist>
</div>

<style>
  .series {
    max-height: 330px;
    overflow: auto;
  }

  .name {
    display: flex;
    gap: 8px;
    align-items: center;
    max-width: 200px;
  }

  .name,
  .name button {
    overflow-wrap: break-word;
    text-align: left;
    white-space: normal;
  }

  .market,
  select {
    width: 130px;
  }

  .fate {
    min-width: 190px;
    white-space: normal;
  }
</style>
