<script lang="ts">
  import type { RunResult } from '../../src-main/api/contract';
  import { runLetter } from '../charts/side-by-side';
  import { settingRows } from '../study-text';

  const { results }: { results: RunResult[] } = $props();

  const differing = $derived.by(() => {
    const all = results.map(settingRows);
    return all[0]
      .map(([label], row) => ({ label, values: all.map((rows) => rows[row][1]) }))
      .filter(({ values }) => new Set(values).size > 1);
  });
</script>

<table aria-label="Settings that differ">
  <thead>
    <tr>
      <th class="text">Settings that differ</th>
      {#each results as { id, name }, position (id)}<th class="text wrap">
          <b>{runLetter(position)}</b>
          {name} (run {id})
        </th>{/each}
    </tr>
  </thead>
  <tbody>
    {#each differing as { label, values } (label)}
      <tr>
        <th scope="row" class="muted">{label}</th>{#each values as value, index (index)}<td
            class="text wrap"
          >
            {value}
          </td>{/each}
      </tr>
    {:else}
      <tr><td class="text muted" colspan={results.length + 1}>None.</td></tr>
    {/each}
  </tbody>
</table>
