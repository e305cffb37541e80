<!-- Adds one of the things not yet in a list. -->
<script lang="ts">
  interface Props {
    label: string;
    names: string[];
    onadd: (name: string) => void;
  }

  const { label, names, onadd }: Props = $props();
  let chosen = $state<string>();
  const name = $derived(names.find((candidate) => candidate === chosen) ?? names.at(0));
</script>

{#if name !== undefined}
  <div>
    <button type="button" class="link" onclick={() => onadd(name)}>{label}</button>
    <select aria-label={label} bind:value={() => name, (picked) => (chosen = picked)}>
      {#each names as option (option)}<option>{option}</option>{/each}
    </select>
  </div>
{/if}

<style>
  div {
    display: grid;
    grid-template-columns: 1fr 110px;
    gap: 8px;
  }

  button {
    white-space: normal;
  }
</style>
