<script lang="ts">
  import { counted, type Output } from '../../../../src-main/api/contract';
  import Notice from '../../../components/Notice.svelte';
  import { offerCsv } from '../../../components/offer-csv';
  import Table from '../../../components/Table.svelte';
  import Warnings from '../../../components/Warnings.svelte';
  import { navigation } from '../../../state/navigation.svelte';

  const { report }: { report: Output<'imports.run'> } = $props();
  const total = (key: 'added' | 'restated') =>
    report.series.reduce((sum, entry) => sum + entry[key], 0);
  offerCsv(() => false);
</script>

<Notice tone="plain">
  <div class="row spread">
    <p>
      Imported {counted(report.series.length, 'series', 'series')}: {counted(
        total('added'),
        'new value',
      )}, {total('restated')} restated.
    </p>
    <button type="button" class="link" onclick={() => (navigation.place = 'Backtest')}>
      Go to Backtest
    </button>
  </div>
  {#if report.restatements.length > 0}
    <details>
      <summary>
        {report.restatements.length < total('restated')
          ? `The first ${report.restatements.length} of `
          : ''}{counted(total('restated'), 'restated value')}
      </summary>
      <Table
        label="Restated"
        rows={report.restatements}
        columns={[
          { title: 'Market', value: ({ symbol }) => symbol },
          { title: 'Date', value: ({ date }) => date },
          { title: 'Of', value: ({ of }) => of || '' },
          { title: 'Was', value: ({ was }) => was },
          { title: 'Now', value: ({ now }) => now },
        ]}
      />
    </details>
  {/if}
</Notice>
<Warnings
  findings={report.findings.map(({ severity, message }) => ({
    message: severity === 'blocker' ? `Skipped ${message}` : message,
  }))}
  subject="this import"
/>
