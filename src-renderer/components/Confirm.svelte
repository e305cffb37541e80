<!-- A button for what cannot be undone. It asks first, in a dialog that traps the focus. -->
<script lang="ts">
  interface Props {
    label: string;
    question: string;
    quiet?: boolean;
    onconfirm: () => void;
  }

  const { label, question, quiet = false, onconfirm }: Props = $props();
  let dialog: HTMLDialogElement;
</script>

<button type="button" class={{ quiet }} onclick={() => dialog.showModal()}>{label}</button>
<dialog bind:this={dialog} class="card" aria-label={label}>
  <form method="dialog" class="stack">
    <p>{question}</p>
    <div class="row">
      <button type="submit">Cancel</button>
      <button type="submit" class="primary" onclick={onconfirm}>{label}</button>
    </div>
  </form>
</dialog>

<style>
  dialog {
    max-width: 400px;
    text-align: left;
    white-space: normal;
  }
</style>
