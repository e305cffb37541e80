<!-- A minimum and a maximum for something that the card's own fields name. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import NumberField from '../../../components/fields/NumberField.svelte';

  interface Props {
    title: string;
    min: number | undefined;
    max: number | undefined;
    unit?: string;
    error: string | undefined;
    onremove: () => void;
    children?: Snippet;
  }

  let {
    title,
    min = $bindable(),
    max = $bindable(),
    unit = '%',
    error,
    onremove,
    children,
  }: Props = $props();
</script>

<div class="inset" role="group" aria-label={title}>
  <div class="row spread">
    <b>{title}</b>
    <button type="button" class="quiet" onclick={onremove}>Remove</button>
  </div>
  {@render children?.()}
  <div class="pair">
    <NumberField label="At least" {unit} blank="None" bind:value={min} />
    <NumberField label="At most" {unit} blank="None" bind:value={max} />
  </div>
  {#if error}<p class="error">{error}</p>{/if}
</div>
