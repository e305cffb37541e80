<!-- A control with its label, its explanation and its error. -->
<script lang="ts" module>
  export interface FieldText {
    label: string;
    hint?: string;
    error?: string;
  }
</script>

<script lang="ts">
  import type { Snippet } from 'svelte';
  import { withoutFlags } from '../../format';

  type Wiring = { id: string; 'aria-describedby': string; 'aria-invalid': boolean };

  const { label, hint, error, children }: FieldText & { children: Snippet<[Wiring]> } = $props();
  const id = $props.id();
</script>

<div class="field">
  <label for={id}>{label}</label>
  {@render children({ id, 'aria-describedby': `${id}-note`, 'aria-invalid': error !== undefined })}
  <p id="{id}-note" class={error ? 'error' : 'hint'}>{error ? withoutFlags(error) : hint}</p>
</div>

<style>
  .field {
    display: flex;
    flex-direction: column;
    gap: 3px;
    min-width: 0;
  }

  label {
    font-size: 12px;
    font-weight: 540;
  }

  p {
    line-height: 1.35;
  }

  p:empty {
    display: none;
  }
</style>
