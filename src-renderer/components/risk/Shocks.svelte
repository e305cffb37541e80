<!-- The user's own moves, by market or sector. -->
<script lang="ts">
  import AddMenu from '../fields/AddMenu.svelte';
  import NumberField from '../fields/NumberField.svelte';
  import { type TypedShock, validShocks } from './shocks';

  interface Props {
    shocks: TypedShock[];
    names: string[];
  }
  let { shocks = $bindable(), names }: Props = $props();
  const FIRST_MOVE = -0.1;
</script>

<div class="row baseline">
  {#each shocks as shock (shock.name)}
    <div class="shock">
      <NumberField
        label="{shock.name} moves by"
        unit="%"
        error={shock.name in validShocks([shock]) ? undefined : 'Enter from −100 to 1,000.'}
        bind:value={shock.move}
      />
      <button
        type="button"
        class="link"
        onclick={() => (shocks = shocks.filter(({ name }) => name !== shock.name))}
      >
        Remove {shock.name}
      </button>
    </div>
  {/each}
  <AddMenu
    label="Add a shock to"
    names={names.filter((name) => shocks.every((own) => own.name !== name))}
    onadd={(name) => (shocks = [...shocks, { name, move: FIRST_MOVE }])}
  />
</div>

<style>
  .shock {
    width: 150px;
  }
</style>
