<script lang="ts">
  interface Props {
    label: string;
    kind?: 'file' | 'files' | 'folder';
    class?: string;
    disabled?: boolean;
    onpick: (files: File[]) => void;
  }

  const { label, kind = 'file', onpick, ...button }: Props = $props();
  let input: HTMLInputElement;

  function picked() {
    const files = [...(input.files ?? [])];
    // Cleared, so that choosing the same file again counts as a change.
    input.value = '';
    if (files.length > 0) onpick(files);
  }
</script>

<button type="button" {...button} onclick={() => input.click()}>{label}</button>
<input
  bind:this={input}
  type="file"
  hidden
  multiple={kind !== 'file'}
  webkitdirectory={kind === 'folder'}
  onchange={picked}
/>
