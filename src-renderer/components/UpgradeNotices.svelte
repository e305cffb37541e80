<!-- The markets whose series an upgrade changed, on every page until they are dismissed. -->
<script lang="ts">
  import { counted, warning } from '../../src-main/api/contract';
  import { call } from '../backend/client';
  import { Action } from '../state/activity.svelte';
  import { library } from '../state/library.svelte';
  import FailureNotice from './FailureNotice.svelte';
  import Warnings from './Warnings.svelte';

  const action = new Action();
  const notices = $derived(
    library.notices.map(({ symbol, message }) =>
      warning('upgraded', symbol, `${symbol}: ${message}`),
    ),
  );
</script>

{#if notices.length > 0}
  <section aria-label="The upgrade's changes to {counted(notices.length, 'market')}">
    <Warnings findings={notices} subject="this upgrade" />
    <button
      type="button"
      onclick={() => library.change(action, () => call('markets.dismissNotices', {}))}
    >
      Dismiss
    </button>
    <FailureNotice failure={action.failure} />
  </section>
{/if}

<style>
  section {
    display: grid;
    grid-template-columns: minmax(0, 1fr) auto;
    align-items: start;
    gap: 8px;
    max-height: 30vh;
    padding: 8px 16px 0;
    overflow-y: auto;
  }
</style>
