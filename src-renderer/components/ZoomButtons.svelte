<!-- The keyboard's way to zoom the time charts. -->
<script lang="ts">
  import { addMonths } from '../../src-main/api/contract';
  import { sharedZoom } from '../state/zoom.svelte';
  import Segmented from './Segmented.svelte';

  const { last }: { last: number } = $props();
  const zoom = sharedZoom();
  const YEARS = [10, 5, 1];

  function shownYears() {
    const { range } = zoom;
    if (!range) return Infinity;
    return (
      YEARS.find((years) => range[1] === last && range[0] === addMonths(last, -12 * years)) ?? 0
    );
  }

  function show(years: number) {
    zoom.range = years === Infinity ? undefined : [addMonths(last, -12 * years), last];
  }
</script>

<Segmented
  label="Dates shown"
  bind:value={shownYears, show}
  choices={[[Infinity, 'All'], ...YEARS.map((years) => [years, `${years}y`] as const)]}
/>
