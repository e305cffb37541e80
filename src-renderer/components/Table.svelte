<!-- Every table. A heading sorts by its column, then the other way, then not at all. -->
<script lang="ts" generics="Row">
  import type { Snippet } from 'svelte';
  import type { ClassValue } from 'svelte/elements';
  import {
    type Column,
    fullTitle,
    getSaving,
    sheetOf,
    type Sort,
    sortedBy,
    spans,
    textOf,
  } from './table';

  interface Props {
    label: string;
    columns: Column<Row>[];
    rows: Row[];
    /** Where rows hold state of their own, and come and go. Otherwise their place in `rows`. */
    key?: (row: Row) => unknown;
    /** Stays above the rows, however they are sorted. */
    total?: Row;
    /** Until the user chooses another. */
    sort?: Sort;
    /** False where the rows are not alike, or their order is the point. */
    sortable?: boolean;
    /** False where a file must go out another way. */
    savable?: boolean;
    /** For entries or choices, which are neither sorted nor saved. */
    form?: boolean;
    /** The saved file's name, if the label says too little. */
    title?: string;
    /** Said when there are no rows. */
    empty?: string;
    /** Cells `snug` or `tight`, rows `low`, columns `even`, or `long` to scroll under the headings. */
    class?: ClassValue;
    rowClass?: (row: Row) => ClassValue;
    /** Shown across the table, under each row that is `expanded`. */
    detail?: Snippet<[Row]>;
    expanded?: (row: Row) => boolean;
  }

  const { label, columns, rows, sortable = true, savable = true, ...rest }: Props = $props();
  const { key, total, form, title, empty, rowClass, detail, expanded } = $derived(rest);
  const LONG_TEXT = 28;
  const saving = getSaving();
  const unkept = $state<Record<string, Sort | false | undefined>>({});
  const sorts = saving?.sorts ?? unkept;
  const chosen = $derived(sorts[label] ?? rest.sort);
  const sort = $derived(chosen === false ? undefined : chosen);
  const isPrinted = import.meta.env.SSR;

  const canSort = $derived(sortable && !form && !isPrinted && rows.length > 1);
  const sorting = $derived(columns.find((column) => canSort && fullTitle(column) === sort?.by));
  const shown = $derived.by(() => {
    const value = sorting?.value;
    const all = rows.map((row, at) => ({ row, id: key ? key(row) : at }));
    return [
      ...(total === undefined ? [] : [{ row: total, id: undefined }]),
      ...(value && sort ? sortedBy(all, ({ row }) => value(row), sort.descending) : all),
    ];
  });
  const shownRows = $derived(shown.map(({ row }) => row));
  const groupSpans = $derived(spans(columns.map(({ group }) => group)));
  const rowSpans = $derived(
    columns.map(({ merged, value }) => (merged && value ? spans(shownRows.map(value)) : undefined)),
  );
  const hasGroups = $derived(columns.some(({ group }) => group));

  const isHeader = (column: Column<Row>) =>
    column.header ?? column === columns.find(({ value }) => value);
  const isText = (column: Column<Row>) => column.text ?? isHeader(column);
  const look = (column: Column<Row>, at: number) => ({
    text: isText(column),
    ruled: column.group && groupSpans[at] > 0,
  });

  function sortBy(column: Column<Row>) {
    const [by, descending] = [fullTitle(column), !isText(column)];
    if (column !== sorting) sorts[label] = { by, descending };
    else sorts[label] = sort?.descending === descending && { by, descending: !descending };
  }

  function wash(strength = NaN): string | undefined {
    if (Number.isNaN(strength)) return undefined;
    // Any deeper and the figures would be hard to read.
    const depth = Math.round(30 * Math.abs(strength));
    return `color-mix(in srgb, var(--${strength < 0 ? 'low' : 'high'}) ${depth}%, transparent)`;
  }
</script>

{#snippet dot(colour: string | undefined)}
  {#if colour}<span style:color={colour} aria-hidden="true">●</span>&nbsp;{/if}
{/snippet}

{#snippet titled({ title, unit, group, swatch }: Column<Row>)}
  {@render dot(group ? undefined : swatch)}{title}
  {#if unit}<small>{unit}</small>{/if}
{/snippet}

{#snippet heading(column: Column<Row>, at: number)}
  {const direction = $derived(sort?.descending ? 'descending' : 'ascending')}
  <svelte:element
    this={column.title ? 'th' : 'td'}
    class={look(column, at)}
    title={column.hint}
    rowspan={hasGroups && !column.group ? 2 : undefined}
    aria-sort={column === sorting ? direction : undefined}
  >
    {#if column.heading}{@render column.heading(column)}
    {:else if canSort && column.value}
      <button type="button" class="sort" onclick={() => sortBy(column)}>
        {@render titled(column)}
      </button>
    {:else}{@render titled(column)}{/if}
  </svelte:element>
{/snippet}

{#snippet cell(column: Column<Row>, at: number, row: Row, rowspan: number | undefined)}
  {const [text, note] = $derived([textOf(column, row), column.note?.(row)])}
  <svelte:element
    this={isHeader(column) ? 'th' : 'td'}
    scope={isHeader(column) ? 'row' : undefined}
    class={[
      look(column, at),
      isText(column) && text.length > LONG_TEXT && 'lengthy',
      typeof column.class === 'function' ? column.class(row) : column.class,
    ]}
    {rowspan}
    style:background={wash(column.tint?.(row))}
  >
    {#if column.cell}{@render column.cell(row, text, column)}
    {:else}{@render dot(column.colour?.(row))}{text}{/if}
    {#if note !== undefined}<span class="hint note">{note}</span>{/if}
  </svelte:element>
{/snippet}

<div class={['table', rest.class]}>
  {#if saving && savable && !form && rows.length > 0}
    <saving.Button
      title={title ?? label}
      synthetic={saving.synthetic()}
      sheet={() => sheetOf(columns, shownRows)}
    />
  {/if}
  <div class="rows">
    <table aria-label={label}>
      {#if columns.some(({ title }) => title)}
        <thead>
          {#if hasGroups}
            <tr>
              {#each columns as column, at (at)}
                {#if !column.group}{@render heading(column, at)}
                {:else if groupSpans[at] > 0}
                  <th colspan={groupSpans[at]} scope="colgroup" class="text ruled">
                    {@render dot(column.swatch)}{column.group}
                  </th>
                {/if}
              {/each}
            </tr>
          {/if}
          <tr>
            {#each columns as column, at (at)}
              {#if column.group || !hasGroups}{@render heading(column, at)}{/if}
            {/each}
          </tr>
        </thead>
      {/if}
      <tbody>
        {#each shown as { row, id }, place (id)}
          <tr class={[rowClass?.(row), row === total && 'chosen']}>
            {#each columns as column, at (at)}
              {const rowspan = $derived(rowSpans[at]?.[place])}
              {#if rowspan !== 0}{@render cell(column, at, row, rowspan)}{/if}
            {/each}
          </tr>
          {#if expanded?.(row)}
            <tr><td class="text" colspan={columns.length}>{@render detail?.(row)}</td></tr>
          {/if}
        {:else}
          {#if empty}<tr><td class="text muted" colspan={columns.length}>{empty}</td></tr>{/if}
        {/each}
      </tbody>
    </table>
  </div>
</div>
