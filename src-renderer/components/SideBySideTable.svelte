<script lang="ts">
  import type { RunResult, SideBySide } from '../../src-main/api/contract';
  import type { Palette } from '../charts/palette';
  import { styleRows } from '../charts/side-by-side';
  import { fixed } from '../format';
  import { type Basis, METRICS, metricsOn } from '../metrics';
  import ModelName from './ModelName.svelte';

  interface Props {
    results: RunResult[];
    rows: SideBySide['rows'];
    basis: Basis;
    palette: Palette;
    printed?: boolean;
  }

  const { results, rows, basis, palette, printed = false }: Props = $props();
  type Row = SideBySide['rows'][number];

  const columns = $derived([
    ...METRICS.map(({ key, label, format }) => ({
      label,
      format,
      of: (row: Row) => metricsOn(basis, row)[key],
    })),
    {
      label: 'Break-even, bp',
      format: (bps: number) => fixed(bps > 0 ? bps : NaN, 1),
      of: (row: Row) => row.breakEvenBps,
    },
  ]);
  let order = $state<{ column: number; descending: boolean }>();

  const sorted = $derived.by(() => {
    const styled = styleRows(results, rows, palette);
    if (!order) return styled;
    const [{ of }, sign] = [columns[order.column], order.descending ? -1 : 1];
    return styled.sort(
      (a, b) => Number(Number.isNaN(of(a))) - Number(Number.isNaN(of(b))) || sign * (of(a) - of(b)),
    );
  });
</script>

<table aria-label="Runs side by side">
  <thead>
    <tr>
      <th class="text" colspan="2">{basis === 'net' ? 'After' : 'Before'} costs</th>
      {#each columns as { label }, column (label)}
        {const direction = $derived(
          order?.column === column ? (order.descending ? 'descending' : 'ascending') : undefined,
        )}
        <th class="wrap" aria-sort={direction}>
          {#if printed}{label}{:else}
            <button
              class="quiet"
              onclick={() => (order = { column, descending: direction !== 'descending' })}
            >
              {label}
            </button>
          {/if}
        </th>
      {/each}
    </tr>
  </thead>
  <tbody>
    {#each sorted as row (`${row.run} ${row.model}`)}
      <tr>
        <th scope="row" class="run" title={row.runName}>
          <b>{row.letter}</b>
          {printed ? '' : row.runName}
        </th>
        <td class="text"><ModelName name={row.model} colour={row.colour} /></td>
        {#each columns as { label, format, of } (label)}<td>{format(of(row))}</td>{/each}
      </tr>
    {/each}
  </tbody>
</table>

<style>
  th,
  td {
    padding-inline: 6px;
  }

  th button.quiet {
    padding: 0;
    text-align: right;
    white-space: normal;
  }

  .run {
    max-width: 150px;
    overflow: hidden;
    text-overflow: ellipsis;
  }

  [aria-sort] button.quiet {
    color: var(--accent);
  }

  [aria-sort='descending'] button::after {
    content: '\a0↓' / '';
  }

  [aria-sort='ascending'] button::after {
    content: '\a0↑' / '';
  }
</style>
