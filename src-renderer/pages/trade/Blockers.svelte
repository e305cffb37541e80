<script lang="ts">
  import type { Finding, Remedy, Restriction } from '../../../src-main/api/contract';
  import Notice from '../../components/Notice.svelte';
  import { wordAdvice } from '../../wording';
  import type { Planning } from './planning.svelte';

  const { blockers, planning }: { blockers: Finding[]; planning: Planning } = $props();
  const FIRST_SHOWN = 4;
  let showsAll = $state(false);
  const shown = $derived(showsAll ? blockers : blockers.slice(0, FIRST_SHOWN));

  const restrict = (market: string, kind: Restriction, reason: string) => () =>
    void planning.restrict([market], kind, reason);

  function buttonsFor(remedy: Remedy, reason: string): [label: string, onclick: () => void][] {
    switch (remedy.kind) {
      case 'allowStale':
        return [['Allow stale data', () => planning.grant({ allowStale: true })]];
      case 'override':
        return [['Override this limit', () => planning.override(remedy.name)]];
      case 'dormant':
        return [
          [`Hold ${remedy.market}`, restrict(remedy.market, 'freeze', 'No recent prices.')],
          [`Close ${remedy.market}`, restrict(remedy.market, 'close', 'No recent prices.')],
        ];
      case 'freeze':
        return remedy.markets.map((own) => [`Freeze ${own}`, restrict(own, 'freeze', reason)]);
      default:
        return [];
    }
  }
</script>

{#if blockers.length > 0}
  <Notice tone="error">
    <ul>
      {#each shown as blocker (blocker.message)}
        <li>
          <p>{wordAdvice(blocker)}</p>
          {const cause = $derived(blocker.message.split(/(?<=\.) /)[0])}
          {#each blocker.remedies?.flatMap( (own) => buttonsFor(own, cause) ) ?? [] as [label, onclick] (label)}
            <button type="button" {onclick}>{label}</button>
          {/each}
        </li>
      {/each}
      {#if shown.length < blockers.length}<li>
          <button type="button" onclick={() => (showsAll = true)}>
            Show {blockers.length - shown.length} more
          </button>
        </li>{/if}
    </ul>
  </Notice>
{/if}

<style>
  ul {
    display: grid;
    gap: 6px;
    margin: 0;
    padding: 0;
  }

  li {
    display: flex;
    gap: 10px;
    align-items: center;
  }

  p {
    flex: 1;
  }

  button {
    flex: none;
  }
</style>
