<script lang="ts">
  import {
    counted,
    followsPreset,
    onDataOf,
    safeFileName,
  } from '../../../../src-main/api/contract';
  import { call } from '../../../backend/client';
  import { saveFile } from '../../../backend/files';
  import FailureNotice from '../../../components/FailureNotice.svelte';
  import SelectField from '../../../components/fields/SelectField.svelte';
  import FilePicker from '../../../components/FilePicker.svelte';
  import { Action } from '../../../state/activity.svelte';
  import type { Draft } from '../../../state/draft.svelte';
  import { library } from '../../../state/library.svelte';
  import { pause, Resource } from '../../../state/resource.svelte';
  import { studyLabels, wordFailure } from '../../../wording';
  import AccountSettings from './AccountSettings.svelte';
  import CostSettings from './CostSettings.svelte';
  import DataSettings from './DataSettings.svelte';
  import FeatureSettings from './FeatureSettings.svelte';
  import LimitSettings from './LimitSettings.svelte';
  import ModelSettings from './ModelSettings.svelte';
  import RiskSettings from './RiskSettings.svelte';
  import ScheduleSettings from './ScheduleSettings.svelte';
  import Setting from '../../../components/fields/Setting.svelte';
  import TradingSettings from './TradingSettings.svelte';

  const { draft, hidden }: { draft: Draft; hidden: boolean } = $props();
  const TYPING_PAUSE_MS = 250;

  const available = new Resource(() => library.marketsOf(draft.study.synthetic));
  const markets = $derived(
    (available.value ?? []).filter(
      ({ symbol, aside }) => draft.study.markets?.includes(symbol) ?? !aside,
    ),
  );

  const checked = new Resource(async (signal) => {
    const [study] = [$state.snapshot(draft.study), library.dataRevision];
    await pause(TYPING_PAUSE_MS);
    return call('studies.check', study, { signal });
  });

  $effect(() => {
    draft.checked = checked.value ? [] : (checked.failure?.problems ?? []);
  });

  const presets = $derived(library.presets.presets);
  const preset = $derived(presets.find((candidate) => followsPreset(draft.study, candidate)));

  /** The one that the paper's experiments open on. */
  const PAPER = 'paper-6';
  const isPaper = (own?: { name: string }) => own?.name.startsWith('paper-') ?? false;

  function usePreset(name: string | undefined) {
    const chosen = presets.find((candidate) => candidate.name === name);
    if (chosen) draft.load(onDataOf(chosen, draft.study));
  }

  $effect(() => draft.correctName());

  const filing = new Action(() => draft.study);

  function openStudy([file]: File[]) {
    void filing.run('Opening', async () => {
      const bytes = new Uint8Array(await file.arrayBuffer());
      draft.load(await call('studies.read', { name: file.name, bytes }));
    });
  }

  function saveStudy() {
    void filing.run('Saving', async () => {
      const study = await call('studies.parse', draft.study);
      await saveFile({
        name: `${safeFileName(study.name ?? 'study')}.json`,
        bytes: `${JSON.stringify(study, null, 2)}\n`,
      });
    });
  }

  let form: HTMLFormElement;
  function showProblem() {
    const fault = form.querySelector<HTMLElement>('.scrolls :is([aria-invalid=true], .error)');
    for (let fold = fault?.closest('details'); fold; fold = fold.parentElement?.closest('details'))
      fold.open = true;
    fault?.scrollIntoView({ block: 'center' });
    fault?.focus();
  }

  function submit(event: SubmitEvent) {
    event.preventDefault();
    if (!draft.action.busy) void draft.run();
  }
</script>

<form bind:this={form} onsubmit={submit} aria-label="Settings" {hidden}>
  <div class="scrolls">
    <div class="stack padded">
      <AccountSettings {draft} {markets} />
      <SelectField
        label="Start from a preset"
        hint={isPaper(preset) ? undefined : preset?.description}
        bind:value={() => (isPaper(preset) ? PAPER : preset?.name), usePreset}
        choices={[
          ...(preset ? [] : [[undefined, 'Your own settings'] as const]),
          ...presets
            .filter((own) => !isPaper(own))
            .toReversed()
            .map(({ name }) => [name, name] as const),
          [PAPER, "The paper's experiments"],
        ]}
      />
      {#if isPaper(preset)}
        <SelectField
          label="Which experiment"
          bind:value={() => preset?.name, usePreset}
          choices={presets
            .filter(isPaper)
            .map(({ name, description }, at) => [name, `${at + 1}. ${description}`] as const)}
        />
      {/if}
      <Setting {draft} path="name" />
    </div>
    <DataSettings {draft} available={available.value ?? []} />
    <FeatureSettings {draft} {markets} />
    <ModelSettings {draft} />
    <RiskSettings {draft} />
    <LimitSettings {draft} {markets} />
    <TradingSettings {draft} />
    <CostSettings {draft} {markets} />
    <ScheduleSettings {draft} firstTest={checked.value?.study.walkForward.firstTest} />
    <div class="row padded files">
      <FilePicker label="Open a study file" class="link" onpick={openStudy} />
      <button type="button" class="link" onclick={saveStudy}>Save as a study file</button>
    </div>
    {#if filing.failure}
      <div class="padded" {@attach (own) => own.scrollIntoView({ block: 'nearest' })}>
        <FailureNotice failure={filing.failure} labels={studyLabels} />
      </div>
    {/if}
  </div>
  <div class="foot">
    {#if draft.problems.length > 0}
      <p class="error">
        A setting needs attention. <button type="button" class="link" onclick={showProblem}>
          Show it
        </button>
      </p>
    {:else if checked.failure}
      <p class="error">{wordFailure(checked.failure).join(' ')}</p>
    {:else if draft.action.wasCancelled}
      <p class="hint" role="status">The run was cancelled, and nothing was saved.</p>
    {:else}
      <p class="hint">
        {#if checked.value}{counted(
            checked.value.markets,
            draft.study.synthetic ? 'synthetic market' : 'market',
          )}, {counted(checked.value.days, 'day')}, {counted(
            checked.value.folds,
            'fold',
          )}{:else}Checking…{/if}
      </p>
    {/if}
    <button type="submit" class="primary" aria-disabled={draft.action.busy}>
      {draft.action.busy ? 'Running…' : 'Run backtest'}
    </button>
  </div>
</form>

<style>
  .files {
    border-top: 1px solid var(--line);
    font-size: 12px;
  }
</style>
