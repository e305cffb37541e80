<script lang="ts">
  import { asChosen } from '../../../src-main/api/contract';
  import { call } from '../../backend/client';
  import FailureNotice from '../../components/FailureNotice.svelte';
  import Notice from '../../components/Notice.svelte';
  import Segmented from '../../components/Segmented.svelte';
  import type { Draft } from '../../state/draft.svelte';
  import { library } from '../../state/library.svelte';
  import { navigation } from '../../state/navigation.svelte';
  import { Resource } from '../../state/resource.svelte';
  import { keptView } from '../../state/session.svelte';
  import { studyLabels } from '../../wording';
  import RunView from './result/RunView.svelte';
  import RunList from './RunList.svelte';
  import SettingsForm from './settings/SettingsForm.svelte';
  import Welcome from './Welcome.svelte';

  const { draft }: { draft: Draft } = $props();
  const view = keptView<{ panel: 'settings' | 'runs' }>('backtest', { panel: 'settings' });
  const { panel } = $derived(view);

  const openName = $derived(library.runs.find(({ id }) => id === navigation.run)?.name);
  const opened = new Resource((signal) => {
    // A run that has been renamed is read again.
    const [id] = [navigation.run, openName];
    return id === undefined ? undefined : call('runs.open', { id }, { signal });
  });
  const failure = $derived(draft.action.failure ?? opened.failure);
  /** Whether the result on screen could pass for one that was refused, or is still to come. */
  const isOld = $derived(
    opened.value !== undefined &&
      (draft.action.busy || failure !== undefined || opened.value.result.id !== navigation.run),
  );

  // Choosing a saved run moves on from a refusal.
  $effect(() => {
    void navigation.run;
    draft.action.failure = undefined;
  });
</script>

<div class="with-sidebar">
  <section class="sidebar" aria-label="Settings and saved runs">
    <Segmented
      tabs
      label="Sidebar"
      bind:value={view.panel}
      choices={[
        ['settings', 'Settings'],
        ['runs', `Saved runs (${library.runs.length})`],
      ]}
    />
    <SettingsForm {draft} hidden={panel !== 'settings'} />
    {#if panel === 'runs'}<RunList />{/if}
  </section>
  <div class="page" aria-busy={opened.loading}>
    <div class="stack">
      {#if failure ?? (isOld && draft.action.busy)}
        <div class={['in-view', { floating: !failure }]}>
          <div>
            <FailureNotice {failure} labels={studyLabels} />
            {#if isOld && opened.value}
              {const { id, name } = $derived(opened.value.result)}
              <Notice tone="plain">
                <div class="row spread">
                  <p>
                    {failure ? 'Nothing new was run.' : 'Working.'} The greyed result is the earlier run
                    {id}, “{name}”.
                  </p>
                  {#if failure}<button
                      type="button"
                      class="quiet"
                      onclick={() => (draft.action.failure = undefined)}
                    >
                      Dismiss
                    </button>{/if}
                </div>
              </Notice>
            {/if}
          </div>
        </div>
      {/if}
      {#if opened.value}
        {const { result } = $derived(opened.value)}
        <div class={['stack', { old: isOld }]}>
          <RunView
            run={opened.value}
            {draft}
            onreuse={() => {
              draft.load(asChosen(result.study, library.presets.presets));
              view.panel = 'settings';
            }}
          />
        </div>
      {:else if navigation.run === undefined}
        <Welcome {draft} />
      {/if}
    </div>
  </div>
</div>

<style>
  /* It stays in sight however far the result has been scrolled. */
  .in-view {
    position: sticky;
    top: -8px;
    z-index: 2;
  }

  /* A run that takes a moment must not jolt the page. */
  .floating {
    height: 0;
    margin-bottom: -12px;
  }

  .in-view > div {
    display: grid;
    gap: 2px;
    border-radius: 6px;
    background: var(--page);
    box-shadow: 0 2px 10px #0003;
  }

  .old {
    filter: grayscale(1);
  }
</style>
