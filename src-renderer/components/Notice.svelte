<script lang="ts">
  import type { Snippet } from 'svelte';

  const { tone, children }: { tone: 'error' | 'caution' | 'plain'; children: Snippet } = $props();
</script>

<div class="notice {tone}-tone" role={tone === 'error' ? 'alert' : 'status'}>
  {@render children()}
</div>

<style>
  .notice {
    display: grid;
    gap: 6px;
    padding: 8px 12px;
    border-radius: 6px;
    background: var(--accent-wash);
    overflow-wrap: anywhere;
  }

  .error-tone {
    background: var(--danger-wash);
    color: var(--danger);
  }

  .caution-tone {
    background: var(--caution-wash);
    color: var(--caution);
  }
</style>
