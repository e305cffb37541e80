<script lang="ts">
  const { values }: { values: Float64Array } = $props();

  const points = $derived.by(() => {
    const low = Math.min(...values);
    const span = Math.max(...values) - low || 1;
    return Array.from(
      values,
      (value, index) =>
        `${(110 * index) / Math.max(values.length - 1, 1)},${21 - (20 * (value - low)) / span}`,
    ).join(' ');
  });
</script>

<svg width="110" height="22" aria-hidden="true"><polyline {points} /></svg>

<style>
  svg {
    display: block;
  }

  polyline {
    fill: none;
    stroke: var(--muted);
    stroke-width: 1.1;
  }
</style>
