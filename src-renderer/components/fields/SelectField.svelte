<script lang="ts" generics="Value">
  import Field, { type FieldText } from './Field.svelte';

  interface Props extends FieldText {
    value: Value;
    choices: readonly (readonly [value: Value, label: string])[];
  }

  let { value = $bindable(), choices, ...text }: Props = $props();
</script>

<Field {...text}>
  {#snippet children(wiring)}
    <select
      {...wiring}
      bind:value={
        () => choices.findIndex(([choice]) => choice === value),
        (index) => (value = choices[index][0])
      }
    >
      {#each choices as [, label], index (index)}<option value={index}>{label}</option>{/each}
    </select>
  {/snippet}
</Field>
