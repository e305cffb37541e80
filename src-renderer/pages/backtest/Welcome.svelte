<script lang="ts">
  import type { Draft } from '../../state/draft.svelte';
  import { library } from '../../state/library.svelte';
  import { navigation } from '../../state/navigation.svelte';

  const { draft }: { draft: Draft } = $props();
</script>

<section class="stack">
  <h1>Does fitting forecasts to the portfolio beat fitting them to the returns?</h1>
  <p class="lead muted">
    Ballast walks three models forward through your futures data. <b>OLS</b> minimises the error of
    its return forecasts. <b>IPO</b> minimises the cost of the portfolio that its forecasts lead to.
    <b>IPO after costs</b> also pays for its trades while it learns, so it gives less weight to a signal
    that is expensive to trade. You see each after trading costs, and whether the gaps could be luck.
  </p>
  <div class="row">
    <button type="button" class="primary" disabled={draft.action.busy} onclick={() => draft.run()}>
      {draft.study.synthetic ? 'Try it on synthetic data' : 'Run it on my data'}
    </button>
    {#if library.markets.length === 0}<button
        type="button"
        onclick={() => (navigation.place = 'Data')}
      >
        Import my own data
      </button>{/if}
  </div>
  <p class="hint">The paper's own experiments are among the presets on the left.</p>
  {#if draft.study.synthetic}<p class="hint">
      The synthetic markets are 24 invented futures over 35 years. They show how Ballast works, and
      say nothing about real markets.
    </p>{/if}
</section>

<style>
  section {
    gap: 18px;
    max-width: 600px;
    margin: 16vh auto 0;
  }

  h1 {
    font-size: 27px;
    line-height: 1.25;
  }

  b {
    color: var(--text);
  }

  button {
    padding: 8px 16px;
  }
</style>
