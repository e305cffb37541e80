<!-- A choice among a few, as radio buttons, so that the arrow keys work. -->
<script lang="ts" generics="Value">
  interface Props {
    label: string;
    value: Value;
    choices: readonly (readonly [value: Value, label: string])[];
    /** Draws the choices as the tabs of a page. */
    tabs?: boolean;
  }

  let { label, value = $bindable(), choices, tabs = false }: Props = $props();
  const name = $props.id();
</script>

<div role="radiogroup" aria-label={label} class={tabs ? 'tabs' : 'pills'}>
  {#each choices as [choice, text], index (index)}
    <label>
      <input type="radio" {name} checked={value === choice} onchange={() => (value = choice)} />
      {text}
    </label>
  {/each}
</div>

<style>
  label {
    position: relative;
    color: var(--muted);
    font-weight: 520;
    text-align: center;
    white-space: nowrap;
    cursor: pointer;
  }

  input {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
    margin: 0;
    appearance: none;
    border-radius: 5px;
    cursor: pointer;
  }

  label:hover,
  label:has(:checked) {
    color: var(--text);
  }

  .pills {
    display: inline-flex;
    flex-wrap: wrap;
    padding: 2px;
    border-radius: 7px;
    background: var(--sunken);
  }

  .pills label {
    flex: auto;
    padding: 3px 10px;
    border-radius: 5px;
    font-size: 12px;
    line-height: 20px;
  }

  .pills label:has(:checked) {
    background: var(--surface);
    box-shadow: 0 0 0 1px var(--line);
  }

  .tabs {
    display: flex;
    box-shadow: inset 0 -1px var(--line);
  }

  .tabs label {
    padding: 9px 14px;
  }

  .tabs label:has(:checked) {
    box-shadow: inset 0 -2px var(--accent);
  }
</style>
