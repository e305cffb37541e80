<!-- A file's first rows, under what each column was taken for. -->
<script lang="ts">
  import type { Role } from '../../../../src-main/api/contract';
  import type { PreviewedFile } from './importer.svelte';

  const {
    file,
    onchoose,
  }: { file: PreviewedFile; onchoose: (columns: Record<string, Role>) => void } = $props();
  const COLUMNS_SHOWN = 120;

  const ROLES: Record<Role, string> = {
    ignore: 'Not used',
    date: 'Date',
    market: 'Market',
    contract: 'Contract',
    close: 'Close or value',
    real: 'Real price',
    volume: 'Volume',
    openInterest: 'Open interest',
    carry: 'Carry price',
    carryContract: 'Carry contract',
    forward: 'Forward price',
    forwardContract: 'Forward contract',
  };

  const columns = $derived(file.columns.slice(0, COLUMNS_SHOWN));
</script>

{#if file.sample.length > 0}
  <div class="scroll-x">
    <table aria-label="Columns">
      {#if columns.length > 0}
        <thead>
          <tr>
            {#each columns as { header, series, role }, index (index)}
              <th class="text">
                {[...new Set([series, header])].filter(Boolean).join(' ') ||
                  `Column ${index + 1}`}<br />
                <select
                  aria-label="Role of column {index + 1}"
                  bind:value={
                    () => role,
                    (chosen) => onchoose({ ...file.options.columns, [index + 1]: chosen })
                  }
                >
                  {#each Object.entries(ROLES) as [value, label] (value)}<option {value}>
                      {label}
                    </option>{/each}
                </select>
              </th>
            {/each}
          </tr>
        </thead>
      {/if}
      <tbody>
        {#each file.sample as cells, row (row)}
          <tr>
            {#each cells.slice(0, columns.length || COLUMNS_SHOWN) as cell, index (index)}<td
                class={['text', columns.at(index)?.role === 'ignore' && 'muted']}
              >
                {cell.slice(0, 40)}
              </td>{/each}
          </tr>
        {/each}
      </tbody>
    </table>
  </div>
{/if}

<style>
  th,
  td {
    padding: 2px 6px;
  }

  select {
    max-width: 124px;
    margin-block: 3px;
    color: var(--text);
  }
</style>
