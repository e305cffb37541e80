<script lang="ts">
  import Field, { type FieldText } from './Field.svelte';

  interface Props extends FieldText {
    value: string | undefined;
    /** What an empty field means. With it, an empty field is undefined. */
    blank?: string;
  }

  let { value = $bindable(), blank, ...text }: Props = $props();
</script>

<Field {...text}>
  {#snippet children(wiring)}
    <input
      {...wiring}
      autocomplete="off"
      placeholder={blank}
      bind:value={
        () => value ?? '',
        (input) => (value = input === '' && blank !== undefined ? undefined : input)
      }
    />
  {/snippet}
</Field>
